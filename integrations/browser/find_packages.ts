// Tells esbuild where the packages are: in node_modules, or in Deno's cache.

import { execFileSync } from "node:child_process";
import { sep } from "node:path";
import process from "node:process";
import { fileURLToPath, pathToFileURL } from "node:url";
import { parseSpecifier } from "../npm/specifiers.ts";
import type { Plugin } from "npm:esbuild@0.28.2";

interface CachedPackage {
  readonly name: string;
  /** Keys of other packages. */
  readonly dependencies: readonly string[];
  readonly localPath: string;
}

/** Has Deno fetch the packages that the files import, and list them. */
function listCached(files: readonly string[]): Record<string, CachedPackage> {
  const imports = files.map((file) => `import "${pathToFileURL(file)}";`);
  const module = `data:text/javascript,${encodeURIComponent(imports.join(""))}`;
  const json = execFileSync(
    process.execPath,
    ["info", "--json", "--lock=dev.lock", module],
    {
      cwd: fileURLToPath(new URL("../../", import.meta.url)),
      encoding: "utf8",
      maxBuffer: Infinity,
    },
  );
  return JSON.parse(json).npmPackages;
}

/** Resolves the `npm:` specifiers that `files` reach, and their own imports. */
export function findPackages(files: readonly string[]): Plugin {
  const byKey = process.versions.deno ? listCached(files) : {};
  const cached = Object.values(byKey);
  const dependencyOf = (importer: string, path: string) =>
    cached.find(({ localPath }) => importer.startsWith(localPath + sep))
      ?.dependencies.map((key) => byKey[key])
      .find(({ name }) => `${path}/`.startsWith(`${name}/`));
  return {
    name: "find-packages",
    setup(build) {
      build.onResolve({ filter: /^[^./]/ }, async (request) => {
        const { path, importer, kind, resolveDir, pluginData } = request;
        if (pluginData) return null;
        const named = parseSpecifier(path), bare = named?.bare ?? path;
        if (named && build.initialOptions.external?.includes(named.name)) {
          return { path: bare, external: true, sideEffects: false };
        }
        const find = (path: string, resolveDir: string) =>
          build.resolve(path, { kind, resolveDir, pluginData: true });
        const home = named
          ? byKey[`${named.name}@${named.version}`]
          : dependencyOf(importer, path);
        if (!home) return named && find(bare, resolveDir);
        // A package finds itself by name only if it declares its exports.
        const found = await find(bare, home.localPath);
        return found.errors.length === 0
          ? found
          : find(`.${bare.slice(home.name.length)}`, home.localPath);
      });
    },
  };
}
