// What the npm package's command asks of the system and of the language, beyond
// the main job. Each check runs under Node and under Bun.

import { deepStrictEqual, match, ok, strictEqual } from "node:assert";
import { readdirSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { gzipSync, zstdCompressSync } from "node:zlib";
import { checkIris, pathOf, run } from "../support/processes.ts";

const FIT = "-k 3 --workers 2 --format json";
const MANY = 200_000;

export async function checkCommand(t, runtime, folder) {
  const { cwd, path, write, command } = folder;
  const read = (name) => Deno.readTextFileSync(path(name));
  const shell = (line, code = 0) => {
    const script =
      `set -eo pipefail; dualmeans() { "$RUNTIME" "$COMMAND" "$@"; }`;
    const env = { RUNTIME: runtime, COMMAND: command };
    return run("bash", ["-c", `${script}; ${line}`], { cwd, env, code });
  };
  const json = async (line) => JSON.parse((await shell(line)).stdout);

  write(
    "many.csv",
    `x\n${Array.from({ length: MANY }, (_, i) => i).join("\n")}\n`,
  );
  await shell("printf 'x\\n0\\n' | dualmeans fit - -k 1 --output zero.json");

  await t.step(
    "writes a report, labels and a certificate of a pipe",
    async () => {
      const outputs = "--report r.html --labels l.parquet --certificate c.json";
      checkIris(await json(`cat iris.csv | dualmeans fit - ${FIT} ${outputs}`));
      match(read("r.html"), /150 rows in 3 clusters[^]*<svg/);
      await shell("dualmeans verify iris.csv --certificate c.json");
      const columns = "sepal_length,sepal_width,petal_length,petal_width";
      checkIris(
        await json(
          `cat l.parquet | dualmeans fit - ${FIT} --columns ${columns}`,
        ),
      );
    },
  );

  await t.step("summarizes a folder of packed files", async () => {
    const [header, ...rows] = read("iris.csv").trim().split("\n");
    Deno.mkdirSync(path("parts"), { recursive: true });
    for (const [i, pack] of [gzipSync, zstdCompressSync].entries()) {
      const part = [header, ...rows.slice(75 * i, 75 * (i + 1))].join("\n");
      Deno.writeFileSync(path("parts", `${i}`), pack(part));
    }
    const line = `dualmeans summarize parts -k 3 | dualmeans fit - ${FIT}`;
    checkIris(await json(line));
  });

  await t.step("reads a workbook as Deno does", async () => {
    const { fit, readBatches } = await import("../../mod.ts");
    const book = pathOf("fixtures/workbooks/pandas.xlsx");
    const expected = await fit(readBatches(book), { k: 1, onWarning() {} });
    const model = await json(`dualmeans fit '${book}' -k 1 --format json`);
    deepStrictEqual(model.centers, expected.centers);
  });

  await t.step("gives a slow reader every row", async () => {
    const { stdout } = await shell(
      "dualmeans assign <(cat many.csv) --model <(cat zero.json) | (sleep 1; cat)",
    );
    const lines = stdout.trimEnd().split("\n").slice(1);
    strictEqual(lines.length, MANY);
    ok(lines.every((line, i) => line === `${i},0,${i}`));
  });

  await t.step("ends quietly when the reader has gone", async () => {
    const assign = "dualmeans assign many.csv --model zero.json | head -1";
    const { stdout, stderr } = await shell(assign);
    strictEqual(stdout, "x,cluster,distance\n");
    ok(!/error|assigned/.test(stderr), stderr);
  });

  await t.step("tells bad usage from a missing file", async () => {
    await shell("dualmeans fit iris.csv -k 0", 2);
    const { stderr } = await shell("dualmeans fit none.csv -k 1", 1);
    match(stderr, /^error: .*none\.csv.*no such file.*\[IO_FAILED\]\n$/);
  });

  await t.step("leaves no draft after Ctrl-C on an open pipe", async () => {
    const args = "assign - --model zero.json --output late.csv".split(" ");
    await using child = new Deno.Command(runtime, {
      args: [command, ...args],
      cwd,
      stdin: "piped",
      stderr: "null",
    }).spawn();
    const feed = child.stdin.getWriter();
    await feed.write(Deno.readFileSync(path("many.csv")));
    const outputs = () =>
      readdirSync(cwd).filter((name) => /\.part$|^late/.test(name));
    while (outputs().length === 0) await setTimeout(10);
    child.kill("SIGINT");
    deepStrictEqual([(await child.status).code, outputs()], [130, []]);
    await feed.abort();
  });
}
