import { ok, strictEqual } from "node:assert";
import { execFileSync } from "node:child_process";
import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

export const ROOT = new URL("../../", import.meta.url);
export const pathOf = (file) => fileURLToPath(new URL(file, ROOT));

/** All that the library and the command line are made of. */
export const SHIPPED = ["mod.ts", "cli.ts", "src", "workers"];

/** Only ends a process that hangs. */
const PATIENCE_MS = 240_000;

/** Runs a program to its end. It must exit with `code`. */
export async function run(
  program,
  args,
  { code = 0, env = {}, ...options } = {},
) {
  const output = await new Deno.Command(program, {
    args,
    env: { NO_COLOR: "1", DENO_NO_UPDATE_CHECK: "1", ...env },
    stdin: "null",
    signal: AbortSignal.timeout(PATIENCE_MS),
    ...options,
  }).output();
  const [stdout, stderr] = [output.stdout, output.stderr]
    .map((bytes) => new TextDecoder().decode(bytes));
  strictEqual(
    output.code,
    code,
    `${program} ${args.join(" ")}\n${stdout}${stderr}`,
  );
  return { stdout, stderr };
}

export const deno = (args, options?) => run(Deno.execPath(), args, options);

/** Whether the program can be started. */
export function isInstalled(program) {
  try {
    return new Deno.Command(program, { args: ["--version"] }).outputSync()
      .success;
  } catch {
    return false;
  }
}

/** Registers a test, or skips it with the reason in its name. */
export function testUnless(lack, name, fn) {
  Deno.test({
    name: lack ? `${name} (skipped: ${lack})` : name,
    ignore: Boolean(lack),
    fn,
  });
}

let npmCache;

/**
 * A folder outside the checkout, with no config, and with iris.csv. Its `env`
 * gives Deno a cache with npm packages only, as a port may have served other code.
 */
export function outside() {
  npmCache ??=
    JSON.parse(execFileSync(Deno.execPath(), ["info", "--json"])).npmCache;
  const cwd = Deno.realPathSync(
    Deno.makeTempDirSync({ prefix: "dualmeans test " }),
  );
  Deno.copyFileSync(pathOf("fixtures/iris.csv"), join(cwd, "iris.csv"));
  const cache = join(cwd, "cache");
  Deno.mkdirSync(cache);
  Deno.symlinkSync(npmCache, join(cache, "npm"), { type: "junction" });
  return {
    cwd,
    env: { DENO_DIR: cache },
    path: (...names) => join(cwd, ...names),
    [Symbol.dispose]: () => Deno.removeSync(cwd, { recursive: true }),
  };
}

/** Serves the shipped files on loopback. */
export function serveCheckout() {
  const server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    async (request) => {
      const path = new URL(request.url).pathname.slice(1);
      const bytes = SHIPPED.includes(path.split("/")[0]) &&
        await Deno.readFile(new URL(path, ROOT)).catch(() => null);
      // As a raw file host does, it leaves the type to the file's extension.
      const headers = { "content-type": "text/plain; charset=utf-8" };
      return bytes
        ? new Response(bytes, { headers })
        : new Response(null, { status: 404 });
    },
  );
  const host = `127.0.0.1:${server.addr.port}`;
  return {
    host,
    url: `http://${host}/`,
    [Symbol.asyncDispose]: () => server.shutdown(),
  };
}

/** The arguments of the main job on the command line. */
export const FIT_IRIS = "fit iris.csv -k 3 --workers 2 --format json".split(
  " ",
);

/** Checks a model of iris at k = 3 against the known optimum. */
export function checkIris(model, workers = 2) {
  ok(Math.abs(model.cost - 78.85144) < 1e-5, `cost ${model.cost}`);
  strictEqual(model.workers, workers);
}

/** The rows of iris, as source code. */
export const IRIS_ROWS = JSON.stringify(
  Deno.readTextFileSync(pathOf("fixtures/iris.csv")).trim().split("\n").slice(1)
    .map((line) => {
      const [a, b, c, d] = line.split(",").map(Number);
      return { a, b, c, d };
    }),
);

/** Makes a repository of the files as they are now, committed or not. Gives its URL. */
export async function commitWorkingTree(origin) {
  const listed = await run(
    "git",
    ["ls-files", "-z", "--cached", "--others", "--exclude-standard"],
    { cwd: pathOf(".") },
  );
  for (const name of listed.stdout.split("\0").filter(Boolean)) {
    if (existsSync(pathOf(name))) cpSync(pathOf(name), join(origin, name));
  }
  const author = ["-c", "user.name=test", "-c", "user.email=test@localhost"];
  await git(origin, "init");
  await git(origin, "add", ".");
  await git(origin, ...author, "commit", "-m", "All");
  return pathToFileURL(origin).href;
}

/** Runs git without the settings of whoever runs the tests. */
export function git(cwd, ...args) {
  const env = { PATH: Deno.env.get("PATH") };
  return run("git", args, { cwd, clearEnv: true, env });
}
