import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { resolvePackages } from "./resolve_packages.ts";
import * as esbuild from "npm:esbuild@0.28.2";

const pathOf = (file: string) => fileURLToPath(new URL(file, import.meta.url));

const ROOT = pathOf("../../");

/** What Node and Bun get in place of a module of the runtime, or a file of ours. */
const STAND_INS = new Map([
  ["node:tty", "tty.ts"],
  ["node:zlib", "zlib.ts"],
  [pathOf("../../src/base/system.ts"), "system.ts"],
  [pathOf("../../src/compute/threads/host.ts"), "host.ts"],
  [pathOf("../../src/formats/bytes/decoders.ts"), "decoders.ts"],
].map(([original, file]) => [original, pathOf(`runtime/${file}`)]));

const forNode: esbuild.Plugin = {
  name: "for-node",
  setup(build) {
    // The worker has its own entry point here.
    build.onResolve(
      { filter: /\/workers\/embed\.ts$/ },
      ({ path }) => ({ path, external: true, sideEffects: false }),
    );
    build.onResolve({ filter: /^node:|\.ts$/ }, (request) => {
      const { path, importer, resolveDir } = request;
      const standIn = STAND_INS.get(path) ??
        STAND_INS.get(resolve(resolveDir, path));
      // A stand-in may build on its original.
      return standIn && standIn !== importer ? { path: standIn } : null;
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
    absWorkingDir: ROOT,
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
  return Object.keys(metafile.inputs).map((file) => resolve(ROOT, file));
}
