// Builds the npm tarball, and prints its path: `deno task build:npm [FOLDER]`.

import { cpSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import manifest from "../../package.json" with { type: "json" };

const ROOT = fileURLToPath(new URL("../../", import.meta.url));

/** Runs a program in a folder, and gives what it prints. */
async function run(program: string, args: string[], cwd: string) {
  const command = new Deno.Command(program, { args, cwd, stderr: "inherit" });
  const { success, stdout } = await command.output();
  if (!success) throw new Error(`${program} failed. See its message above.`);
  return new TextDecoder().decode(stdout).trim();
}

const destination = resolve(Deno.args[0] ?? join(ROOT, "dist"));
await run("node", ["integrations/npm/prepare.js"], ROOT);
const folder = await Deno.makeTempDir({ prefix: "dualmeans-npm-" });
try {
  for (const path of [...manifest.files, "LICENSE", "README.md"]) {
    cpSync(join(ROOT, path), join(folder, path), { recursive: true });
  }
  // npm asks its user to approve a script, even one that a tarball never runs.
  const built = JSON.stringify({ ...manifest, scripts: undefined }, null, 2);
  await Deno.writeTextFile(join(folder, "package.json"), `${built}\n`);
  await Deno.mkdir(destination, { recursive: true });
  const args = ["pack", "--loglevel=error", "--pack-destination", destination];
  console.log(join(destination, await run("npm", args, folder)));
} finally {
  await Deno.remove(folder, { recursive: true });
}
