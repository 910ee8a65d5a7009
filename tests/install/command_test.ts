// The command line, installed in each of the ways of docs/install.md.

import { match, ok, strictEqual } from "node:assert";
import { readFileSync } from "node:fs";
import { delimiter, dirname } from "node:path";
import {
  checkIris,
  commitWorkingTree,
  deno,
  FIT_IRIS,
  git,
  isInstalled,
  outside,
  pathOf,
  run,
  serveCheckout,
  testUnless,
} from "../support/processes.ts";

const FILES = ["--allow-read", "--allow-write"];

/** Runs each command on workers, with the parts that are loaded on demand. */
async function checkCommand(program, { cwd, path, env: cache }) {
  // An installed command is a script that looks for `deno` on the PATH.
  const env = {
    ...cache,
    PATH: dirname(Deno.execPath()) + delimiter + Deno.env.get("PATH"),
  };
  const call = (...args) => run(program, args, { cwd, env });
  const { stdout } = await call(
    ...FIT_IRIS,
    "--report",
    "report.html",
    "--certify",
  );
  checkIris(JSON.parse(stdout));
  match(Deno.readTextFileSync(path("report.html")), /150 rows in 3 clusters/);
  await call("fit", "iris.csv", "-k", "3", "--output", "model.arrow");
  const labelled = await call(
    "assign",
    "iris.csv",
    "--model",
    "model.arrow",
    "--format",
    "csv",
  );
  strictEqual(labelled.stdout.trim().split("\n").length, 151);
}

async function install(folder, flags, entry) {
  const args = ["install", "-g", "--root", folder.cwd, "--name", "dualmeans"];
  await deno([...args, ...flags, entry], { cwd: folder.cwd, env: folder.env });
  return folder.path(
    "bin",
    Deno.build.os === "windows" ? "dualmeans.cmd" : "dualmeans",
  );
}

Deno.test("deno install from a URL works, also once the server is gone", async () => {
  using folder = outside();
  let program;
  {
    await using server = serveCheckout();
    const flags = [...FILES, `--allow-import=${server.host}`];
    program = await install(folder, flags, `${server.url}cli.ts`);
  }
  await checkCommand(program, folder);
});

testUnless(
  !isInstalled("git") && "no git",
  "deno install from a clone works",
  async () => {
    using folder = outside();
    const origin = folder.path("origin");
    await git(folder.cwd, "clone", await commitWorkingTree(origin), "clone");
    Deno.removeSync(origin, { recursive: true });
    await checkCommand(
      await install(folder, FILES, folder.path("clone", "cli.ts")),
      folder,
    );
    // package.json must bring Deno no node_modules, and the locks no change.
    const clone = folder.path("clone");
    await deno(["task", "demo"], { cwd: clone });
    const status = await git(clone, "status", "--short", "--ignored");
    strictEqual(status.stdout, "");
  },
);

Deno.test("the command needs only to read its input, and the clone for workers", async () => {
  using folder = outside();
  const fit = (readable) =>
    deno([
      "run",
      "-q",
      `--allow-read=${readable}`,
      pathOf("cli.ts"),
      ...FIT_IRIS,
    ], { cwd: folder.cwd });
  checkIris(JSON.parse((await fit(`iris.csv,${pathOf(".")}`)).stdout));
  const { stdout, stderr } = await fit("iris.csv");
  checkIris(JSON.parse(stdout), 0);
  match(stderr, /one thread.*--allow-read/);
});

Deno.test("the command runs from a URL on workers", async () => {
  using folder = outside();
  await using server = serveCheckout();
  const { cwd, env } = folder;
  const fit = () =>
    deno([
      "run",
      "-q",
      "--allow-read=iris.csv",
      `${server.url}cli.ts`,
      ...FIT_IRIS,
    ], { cwd, env });
  checkIris(JSON.parse((await fit()).stdout));
});

const compile = (folder, env) =>
  deno(
    [
      "compile",
      "--no-config",
      "--no-check",
      ...FILES,
      "--output",
      "dualmeans",
      pathOf("cli.ts"),
    ],
    { cwd: folder.cwd, env },
  );

// Deno downloads its runtime, denort, for the first compile, which not every machine can.
const canCompile = Deno.env.has("DENORT_BIN") ||
  Deno.env.has("DUALMEANS_COMPILE");

testUnless(
  !canCompile && "set DUALMEANS_COMPILE=1 to let Deno download denort",
  "a compiled binary runs on workers",
  async () => {
    using folder = outside();
    await compile(folder);
    await checkCommand(folder.path("dualmeans"), folder);
  },
);

Deno.test("deno compile embeds the worker and the report without --include", async () => {
  using folder = outside();
  // With another base than denort the result cannot run, but it is put together alike.
  await compile(folder, { DENORT_BIN: Deno.execPath() });
  const binary = readFileSync(folder.path("dualmeans"));
  for (const code of ["expose(createService(", "function renderReport("]) {
    ok(binary.includes(code), `${code} is missing`);
  }
});
