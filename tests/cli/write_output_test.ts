import { deepStrictEqual, ok, rejects, strictEqual } from "node:assert";
import { writeOutput } from "../../src/cli/write_output.ts";
import { tempFolder } from "../support/inputs.ts";
import { run } from "../support/processes.ts";

const list = (path: string) => [...Deno.readDirSync(path)].map((e) => e.name);

Deno.test("a failure midway leaves the old file and nothing else", async () => {
  using folder = tempFolder();
  const path = folder.write("out", "old");
  function* pieces() {
    yield new Uint8Array(10);
    throw new Error("midway");
  }
  await rejects(writeOutput(path, pieces()), /midway/);
  strictEqual(Deno.readTextFileSync(path), "old");
  deepStrictEqual(list(folder.path), ["out"]);
});

Deno.test("a last write that finds no room leaves the old file", async () => {
  using folder = tempFolder();
  const path = folder.write("out", "old");
  const module = import.meta.resolve("../../src/cli/write_output.ts");
  const script = `
    import { writeOutput } from ${JSON.stringify(module)};
    await writeOutput(Deno.args[0], [new Uint8Array(2 ** 19)]);`;
  // Limits a file's size, and makes that an error instead of a signal.
  const limited = ["-c", 'trap "" XFSZ; ulimit -f 256; exec "$@"', "bash"];
  const command = [Deno.execPath(), "eval", script, path];
  const { stderr } = await run("bash", [...limited, ...command], { code: 1 });
  ok(stderr.includes(`Could not write ${path}`), stderr);
  strictEqual(Deno.readTextFileSync(path), "old");
  deepStrictEqual(list(folder.path), ["out"]);
});

Deno.test("a replaced file keeps its mode, and a link stays one", async () => {
  using folder = tempFolder();
  const path = folder.write("out", "old");
  const link = `${folder.path}/link`;
  Deno.chmodSync(path, 0o600);
  Deno.symlinkSync(path, link);
  await writeOutput(link, ["a", Uint8Array.of(98), "c"]);
  strictEqual(Deno.readTextFileSync(path), "abc");
  strictEqual(Deno.statSync(path).mode! & 0o777, 0o600);
  ok(Deno.lstatSync(link).isSymlink);
});

/** Writes a file in a process that sends itself the signal midway. */
async function interrupted(signal: string, prefix: string[] = []) {
  using folder = tempFolder();
  const module = import.meta.resolve("../../src/cli/write_output.ts");
  const script = `
    import { writeOutput } from ${JSON.stringify(module)};
    await writeOutput(Deno.args[0], (async function* () {
      yield new Uint8Array(10);
      Deno.kill(Deno.pid, "${signal}");
      await new Promise((go) => setTimeout(go, ${
    prefix.length ? 100 : 60_000
  }));
    })());`;
  const [program, ...args] = [...prefix, Deno.execPath(), "eval", script];
  args.push(`${folder.path}/out`);
  const { code } = await new Deno.Command(program, { args }).output();
  return [code, list(folder.path)];
}

Deno.test("a signal midway leaves nothing", async () => {
  const codes = { SIGHUP: 129, SIGINT: 130, SIGQUIT: 131 };
  for (const [signal, code] of Object.entries(codes)) {
    deepStrictEqual(await interrupted(signal), [code, []]);
  }
});

Deno.test("under nohup, a hangup does not end the run", async () => {
  deepStrictEqual(await interrupted("SIGHUP", ["nohup"]), [0, ["out"]]);
});
