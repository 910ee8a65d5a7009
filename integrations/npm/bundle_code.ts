import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { resolvePackages } from "./resolve_packages.ts";
import * as esbuild from "npm:esbuild@0.28.2";

const pathOf = (file: string) => fileURLToPath(new URL(file, import.meta.url));

/** The modules that are written for Deno, and those that take their place. */
const STAND_INS = new Map([
  [pathOf("../../src/base/system.ts"), pathOf("runtime/system.ts")],
  [pathOf("../../src/compute/threads/host.ts"), pathOf("runtime/host.ts")],
]);

const forNode: esbuild.Plugin = {
  name: "for-node",
  setup(build) {
    // The worker has its own entry point here.
    build.onResolve(
      { filter: /\/workers\/embed\.ts$/ },
      ({ path }) => ({ path, external: true, sideEffects: false }),
    );
    build.onResolve({ filter: /^\..*\.ts$/ }, ({ path, resolveDir }) => {
      const standIn = STAND_INS.get(resolve(resolveDir, path));
      return standIn ? { path: standIn } : null;
    });
    build.onResolve({ filter: /^node:(tty|zlib)$/ }, ({ path, importer }) => {
      const standIn = pathOf(`runtime/${path.slice("node:".length)}.ts`);
      return importer === standIn ? null : { path: standIn };
    });
  },
};

/** Writes the library, the command and their worker, and lists the files in them. */
export async function bundleCode(outdir: string): Promise<string[]> {
  const { metafile } = await esbuild.build({
    entryPoints: {
      mod: pathOf("../../mod.ts"),
      cli: pathOf("runtime/cli.ts"),
      worker: pathOf("runtime/worker.ts"),
    },
    absWorkingDir: pathOf("../../"),
    outdir,
    bundle: true,
    // Keeps what is imported on demand out of every start.
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    mainFields: ["module", "main"],
    inject: [pathOf("runtime/shims.ts")],
    plugins: [forNode, resolvePackages],
    metafile: true,
  });
  return Object.keys(metafile.inputs);
}
