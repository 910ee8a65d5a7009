// Builds the library for browsers. It runs under Deno and under Node.

import { existsSync } from "node:fs";
import { readFile, writeFile } from "node:fs/promises";
import { basename, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { findPackages } from "./find_packages.ts";
import * as esbuild from "npm:esbuild@0.28.2";

const pathOf = (file: string) => fileURLToPath(new URL(file, import.meta.url));

const ROOT = pathOf("../../");
const LIBRARY = pathOf("../../mod.ts");
const SHIMS = pathOf("shims.ts");

/** What a browser gets in place of a module of the runtime, or a file of ours. */
const STAND_INS = new Map([
  ["node:buffer", "buffer.ts"],
  ["node:fs", "no_files.ts"],
  ["node:path", "path.ts"],
  ["node:tty", "no_files.ts"],
  ["node:url", "no_files.ts"],
  ["node:zlib", "zlib.ts"],
  [pathOf("../../src/base/system.ts"), "no_files.ts"],
  [pathOf("../../src/compute/threads/host.ts"), "host.ts"],
  [pathOf("../../src/formats/bytes/decoders.ts"), "decoders.ts"],
  [pathOf("../../src/formats/parquet/pages/brotli.ts"), "brotli.ts"],
].map(([original, file]) => [original, pathOf(file)]));

const standIns: esbuild.Plugin = {
  name: "stand-ins",
  setup(build) {
    // The worker has its own entry point here.
    build.onResolve(
      { filter: /\/workers\/embed\.ts$/ },
      ({ path }) => ({ path, external: true, sideEffects: false }),
    );
    build.onResolve({ filter: /^node:|\.ts$/ }, ({ path, resolveDir }) => {
      const standIn = STAND_INS.get(path) ??
        STAND_INS.get(resolve(resolveDir, path));
      return standIn ? { path: standIn } : null;
    });
  },
};

/** Vite refuses a worker that names itself, and ours starts none. */
const noSpawners: esbuild.Plugin = {
  name: "no-spawners",
  setup: (build) =>
    build.onLoad(
      { filter: /[\\/]spawners\.ts$/ },
      () => ({ contents: "export const SPAWNERS = [];" }),
    ),
};

/**
 * Leaves the worker's text and the maps, which are most of the bytes, to modules
 * that both entry points share. Notes in `maps` those that are still to build.
 */
function shareData(maps: Map<string, string>): esbuild.Plugin {
  return {
    name: "share-data",
    setup(build) {
      build.onResolve(
        { filter: /\/worker_source\.ts$/ },
        () => ({ path: "./worker_source.js", external: true }),
      );
      build.onResolve({ filter: /^npm:world-atlas@/ }, ({ path }) => {
        const name = basename(path, ".json");
        maps.set(name, path);
        return { path: `./${name}.js`, external: true };
      });
    },
  };
}

/**
 * Writes two entry points, with the chunks that they load on demand: `mod.js`
 * holds apache-arrow, and `bundler.js` imports the user's own. Gives the paths
 * of the files that went in, whose licences apply.
 */
export async function bundleForBrowser(outdir: string): Promise<string[]> {
  const packages = findPackages([LIBRARY, SHIMS, ...STAND_INS.values()]);
  const inputs = new Set<string>();
  const build = async (options: esbuild.BuildOptions) => {
    const { metafile } = await esbuild.build({
      absWorkingDir: ROOT,
      outdir: resolve(outdir),
      bundle: true,
      minify: true,
      format: "esm",
      platform: "browser",
      target: "es2022",
      // A map is a module of code by now, which `with { type: "json" }` would refuse.
      supported: { "import-attributes": false },
      loader: { ".wasm": "binary" },
      inject: [SHIMS],
      ...options,
      plugins: [standIns, ...options.plugins ?? [], packages],
      metafile: true,
    });
    for (const file in metafile.inputs) inputs.add(resolve(ROOT, file));
  };
  await build({ entryPoints: [pathOf("worker.ts")], plugins: [noSpawners] });
  const worker = await readFile(join(outdir, "worker.js"), "utf8");
  await writeFile(
    join(outdir, "worker_source.js"),
    `export default ${JSON.stringify(worker)};\n`,
  );
  const maps = new Map<string, string>();
  const library = { splitting: true, plugins: [shareData(maps)] };
  await build({ ...library, entryPoints: { mod: LIBRARY } });
  await build({
    ...library,
    entryPoints: { bundler: LIBRARY },
    external: ["apache-arrow"],
  });
  for (const [name, specifier] of maps) {
    await build({
      stdin: {
        contents: `export { default } from "${specifier}";`,
        resolveDir: ROOT,
      },
      outdir: undefined,
      outfile: resolve(outdir, `${name}.js`),
    });
  }
  return [...inputs].filter((file) => existsSync(file));
}
