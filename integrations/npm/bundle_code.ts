import { fileURLToPath } from "node:url";
import { parseSpecifier } from "./specifiers.ts";
import * as esbuild from "npm:esbuild@0.28.2";

const pathOf = (file: string) => fileURLToPath(new URL(file, import.meta.url));

/** Writes the library and its worker, and returns the packages that they import. */
export async function bundleCode(
  outdir: string,
): Promise<Record<string, string>> {
  const dependencies = new Map<string, string>(), zlib = pathOf("zlib.ts");
  const forNode: esbuild.Plugin = {
    name: "for-node",
    setup(build) {
      build.onResolve({ filter: /^npm:/ }, ({ path }) => {
        const { name, version, bare } = parseSpecifier(path)!;
        dependencies.set(name, version);
        return { path: bare, external: true, sideEffects: false };
      });
      build.onResolve(
        { filter: /^\.\/host\.ts$/ },
        ({ importer }) =>
          importer.startsWith(pathOf("../../src/compute/threads/"))
            ? { path: pathOf("host.ts") }
            : null,
      );
      // The worker has its own entry point here.
      build.onResolve(
        { filter: /\/workers\/embed\.ts$/ },
        ({ path }) => ({ path, external: true, sideEffects: false }),
      );
      build.onResolve(
        { filter: /^node:zlib$/ },
        ({ importer }) => importer === zlib ? null : { path: zlib },
      );
    },
  };
  try {
    await esbuild.build({
      entryPoints: { mod: pathOf("../../mod.ts"), worker: pathOf("worker.ts") },
      absWorkingDir: pathOf("../../"),
      outdir,
      bundle: true,
      // Keeps what is imported on demand out of a worker's start.
      splitting: true,
      format: "esm",
      platform: "node",
      target: "node20",
      inject: [pathOf("shims.ts")],
      plugins: [forNode],
    });
  } finally {
    await esbuild.stop();
  }
  return Object.fromEntries([...dependencies].sort());
}
