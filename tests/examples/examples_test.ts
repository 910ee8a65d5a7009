import { deepStrictEqual, match, ok, strictEqual } from "node:assert";
import { dirname } from "node:path";
import { tableFromIPC } from "npm:apache-arrow@21.2.0";
import { decode } from "../support/cli.ts";
import { pythonTest, tempFolder } from "../support/inputs.ts";

const EXAMPLES = `${import.meta.dirname}/../../examples`;

/** Runs an example, in which `deno` is the one that runs this test. */
function runExample(program: string, script: string, ...args: string[]) {
  const PATH = `${dirname(Deno.execPath())}:${Deno.env.get("PATH")}`;
  const { success, stdout, stderr } = new Deno.Command(program, {
    args: [`${EXAMPLES}/${script}`, ...args],
    env: { PATH },
  }).outputSync();
  ok(success, decode(stderr));
  return { stdout: decode(stdout), stderr: decode(stderr) };
}

/** Expects that rows share a cluster just if they are `kinds` rows apart. */
function expectKinds(path: string, kinds: number, nulls: number) {
  const column = tableFromIPC(Deno.readFileSync(path)).getChild("cluster")!;
  const clusters = [...column];
  strictEqual(column.nullCount, nulls);
  strictEqual(new Set(clusters.slice(0, kinds)).size, kinds);
  ok(clusters.every((c, row) => c === null || c === clusters[row % kinds]));
}

Deno.test("the customer example finds its three kinds", () => {
  using folder = tempFolder();
  const { stderr } = runExample(
    "sh",
    "customer_segments/segment.sh",
    folder.path,
  );
  match(stderr, /Suggested k: 3\n594 rows[^]*600 rows assigned/);
  expectKinds(`${folder.path}/segments.arrow`, 3, 6);
});

pythonTest("the embeddings example finds its eight topics", () => {
  using folder = tempFolder();
  runExample("sh", "embeddings/topics.sh", folder.path);
  expectKinds(`${folder.path}/topics.arrow`, 8, 0);
});

pythonTest("the DuckDB example gets every row back", () => {
  const { stdout } = runExample(
    Deno.env.get("DUALMEANS_PYTHON")!,
    "duckdb/pipes.py",
  );
  deepStrictEqual(stdout.trim().split("\n"), [
    "0 setosa 50",
    "1 versicolor 52",
    "2 virginica 48",
  ]);
});
