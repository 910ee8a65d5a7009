import { deepStrictEqual, ok, rejects, strictEqual } from "node:assert";
import { writeOutput } from "../../src/cli/write_output.ts";
import { tempFolder } from "../support/inputs.ts";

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

Deno.test("an interrupt midway leaves nothing", async () => {
  using folder = tempFolder();
  const module = import.meta.resolve("../../src/cli/write_output.ts");
  const script = `
    import { writeOutput } from ${JSON.stringify(module)};
    await writeOutput(Deno.args[0], (async function* () {
      yield new Uint8Array(10);
      Deno.kill(Deno.pid, "SIGINT");
      await new Promise((resolve) => setTimeout(resolve, 60_000));
    })());`;
  const args = ["eval", script, `${folder.path}/out`];
  const { code } = await new Deno.Command(Deno.execPath(), { args }).output();
  deepStrictEqual([code, list(folder.path)], [130, []]);
});
