import { deepStrictEqual, match, ok, strictEqual } from "node:assert";
import { tableFromIPC } from "npm:apache-arrow@21.2.0";
import { fit, summarize } from "../../mod.ts";
import { fails, IRIS, output, run } from "../support/cli.ts";
import { concat, tempFolder } from "../support/inputs.ts";
import { near, QUIET, sum } from "../support/points.ts";

const FIXTURES = `${import.meta.dirname}/../../fixtures`;

const fitJson = async (args, input?) =>
  JSON.parse(await output(["fit", ...args, "--format", "json"], input));

Deno.test("the version 1 summary of iris opens, and gives the known optimum", async () => {
  const model = await fitJson([`${FIXTURES}/summary_v1.arrow`, "-k", "3"]);
  deepStrictEqual(model.counts, [50, 62, 38]);
  deepStrictEqual([model.columns[0], model.ignoredColumns], ["sepal_length", [
    "species",
  ]]);
  near(model.cost, 78.851441, 1e-7);
});

Deno.test("the version 1 summary with every option opens, and merges with a new one", async () => {
  const bytes = await Deno.readFile(`${FIXTURES}/summary_v1_full.arrow`);
  const stored = tableFromIPC(bytes);
  const model = await fit(stored, { k: 1, ...QUIET });
  const { rows, skippedRows, weightlessRows, weightColumn, columns } = model;
  deepStrictEqual(
    [rows, skippedRows, weightlessRows, weightColumn, columns],
    [1_200, 1, 1, "w", ["count", "v"]],
  );
  // Row i was { count: i % 40, v: [⌊i / 40⌋, 100 (i % 2)], w: 1 + i % 3 }.
  near(model.centers[0][0], 19.5);
  near(model.centers[0][2], 50);
  near(model.scales[2], 1 / 50);
  near(model.cost, 3 * 2_400);

  const options = { k: 4, weight: "w", standardize: true, seed: 7, ...QUIET };
  const today = await summarize([{ count: 1, v: [2, 3], w: 5 }], options);
  const both = await fit([...stored.batches, today], options);
  deepStrictEqual([both.rows, sum(both.weights)], [1_201, 2_405]);
});

Deno.test("the command summarizes days, and folds one into a history", async () => {
  using folder = tempFolder();
  const [history, day, next] = ["history.arrow", "day.arrows", "next.arrow"]
    .map((name) => `${folder.path}/${name}`);
  const flags = ["-k", "4", "--output"];
  const first = await run(["summarize", "-", ...flags, history], "x\n0\n0\n9");
  deepStrictEqual([first.code, first.stdout], [0, ""]);
  match(first.stderr, /3 rows in 2 cells, for k up to 4/);
  await output(["summarize", "-", ...flags, day], "x\n3\n11");
  await output(["summarize", history, day, ...flags, next]);
  for (const inputs of [[history, day], [next]]) {
    const { centers, cost, rows } = await fitJson([...inputs, "-k", "2"]);
    deepStrictEqual([centers, cost, rows], [[[1], [10]], 8, 5]);
  }
  const tooMany = ["fit", history, day, "-k", "5"];
  await fails(
    1,
    /history.arrow .* it was made for k = 4.*INVALID_SUMMARY/,
    tooMany,
  );
});

Deno.test("summaries can follow one another in a pipe", async () => {
  const [a, b] = await Promise.all(
    ["x\n1", "x\n2\n6"].map((csv) => run(["summarize", "-", "-k", "1"], csv)),
  );
  const model = await fitJson(["-", "-k", "1"], concat(a.bytes, b.bytes));
  deepStrictEqual([model.centers, model.rows], [[[3]], 3]);
});

Deno.test("the command refuses bad usage, and a failure keeps the old file", async () => {
  using folder = tempFolder();
  const path = folder.write("kept.arrow", "old");
  await fails(2, /-k/, ["summarize", IRIS]);
  const start = ["summarize", "-k", "2", "--output"];
  await fails(2, /always Arrow/, [...start, `${folder.path}/s.csv`, IRIS]);
  await fails(2, /overwrite an input/, [...start, path, path]);
  await fails(1, /NO_ROWS/, [...start, path, "-"], "x,y\n");
  strictEqual(await Deno.readTextFile(path), "old");
  ok([...Deno.readDirSync(folder.path)].length === 1);
});
