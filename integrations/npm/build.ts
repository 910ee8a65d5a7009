// Builds the library as an npm tarball: `deno task build:npm [FOLDER]`.

import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { bundleCode } from "./bundle_code.ts";
import { bundleTypes } from "./bundle_types.ts";

const ROOT = fileURLToPath(new URL("../../", import.meta.url));

const MANIFEST = {
  name: "dualmeans",
  version: "0.1.0",
  description: "Streaming k-means: Arrow record batches in, k centers out",
  license: "MIT",
  private: true,
  type: "module",
  exports: { types: "./mod.d.ts", default: "./mod.js" },
  // The first release whose TransformStream hears of a cancellation.
  engines: { node: ">=20.14" },
};

/** Packs the folder into `destination`, and returns the tarball's path. */
async function pack(folder: string, destination: string): Promise<string> {
  const { success, stdout } = await new Deno.Command("npm", {
    args: ["pack", "--loglevel=error", "--pack-destination", destination],
    cwd: folder,
    stderr: "inherit",
  }).output();
  if (!success) throw new Error("Cannot build the tarball as npm pack failed");
  return join(destination, new TextDecoder().decode(stdout).trim());
}

const destination = resolve(Deno.args[0] ?? join(ROOT, "dist"));
const folder = await Deno.makeTempDir({ prefix: "dualmeans-npm-" });
try {
  const dependencies = await bundleCode(folder);
  await bundleTypes(join(folder, "mod.d.ts"));
  await Deno.copyFile(join(ROOT, "LICENSE"), join(folder, "LICENSE"));
  await Deno.writeTextFile(
    join(folder, "package.json"),
    `${JSON.stringify({ ...MANIFEST, dependencies }, null, 2)}\n`,
  );
  await Deno.mkdir(destination, { recursive: true });
  console.log(await pack(folder, destination));
} finally {
  await Deno.remove(folder, { recursive: true });
}
