// The package, installed by npm from a git URL and built on the way.

import { match, ok } from "node:assert";
import { existsSync } from "node:fs";
import { delimiter } from "node:path";
import {
  commitWorkingTree,
  isInstalled,
  run,
  testUnless,
} from "../support/processes.ts";
import { checkMainJob, findBun, NO_NPM, project } from "./npm_project.ts";

const lack = NO_NPM || !isInstalled("git") && "no git";

/** A PATH on which Deno and Bun only fail. */
function withoutOtherRuntimes({ path }) {
  Deno.mkdirSync(path("absent"));
  for (const name of ["deno", "bun"]) {
    const script = "#!/bin/sh\nexit 127\n";
    Deno.writeTextFileSync(path("absent", name), script, { mode: 0o755 });
  }
  return { PATH: path("absent") + delimiter + Deno.env.get("PATH") };
}

testUnless(lack, "npm install from a git URL", async (t) => {
  using folder = project();
  const url = `git+${await commitWorkingTree(folder.path("origin"))}`;
  await folder.install([url], { env: withoutOtherRuntimes(folder) });

  await t.step("gives types and a command on the PATH", async () => {
    ok(existsSync(folder.path("node_modules/dualmeans/dist/npm/mod.d.ts")));
    match((await run(folder.command, ["--help"])).stdout, /^Usage: dualmeans/);
  });

  await t.step("runs under Node", () => checkMainJob("node", folder));

  await t.step("runs under Bun", async () => {
    using bun = await findBun();
    await checkMainJob(bun.program, folder);
  });
});

testUnless(lack, "a global install from git is not left broken", async () => {
  using folder = project();
  const url = `git+${await commitWorkingTree(folder.path("origin"))}`;
  const args = ["--global", "--prefix", folder.path("global"), url];
  const { stderr } = await folder.install(args, { code: 1 });
  match(stderr, /Run it again with --install-links/);
});
