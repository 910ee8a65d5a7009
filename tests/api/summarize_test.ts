import { deepStrictEqual, match, ok, strictEqual } from "node:assert";
import { Table, tableFromIPC, tableToIPC } from "npm:apache-arrow@21.2.0";
import { fit, summarize } from "../../mod.ts";
import { refuses } from "../support/inputs.ts";
import { blobs, costOf, near, QUIET, sum, tableOf } from "../support/points.ts";

const ROWS = blobs({ rows: 24_000, dims: 4, groups: 30, spread: 3 });

const cut = (rows, ends) => ends.map((end, i) => rows.slice(ends[i - 1], end));
const summarizeAll = (parts, options) =>
  Promise.all(parts.map((rows) => summarize(tableOf(rows), options)));

Deno.test("a summary lists each distinct row with its count and weight", async () => {
  const rows = [{ x: 1, w: 2 }, { x: 1, w: 3 }, { x: 4, w: 1 }];
  const summary = await summarize(rows, { k: 2, weight: "w" });
  deepStrictEqual(
    summary.toArray().map((row) => row.toJSON()).sort((a, b) => a.x - b.x),
    [
      { x: 1, count: 2n, weight: 5, scatter: 0 },
      { x: 4, count: 1n, weight: 1, scatter: 0 },
    ],
  );
});

Deno.test("a fit from sorted, uneven summaries is within 2% of one from rows", async () => {
  const sorted = ROWS.toSorted((a, b) => a[0] - b[0]);
  const parts = cut(sorted, [1, 50, 4_000, 9_000, 23_000, 24_000]);
  const days = await summarizeAll(parts, { k: 20 });
  const merged = await summarize(
    [await summarize(days.slice(0, 3), { k: 20 }), ...days.slice(3)],
    { k: 20 },
  );
  strictEqual(merged.numRows, 1_000);
  for (const k of [20, 6]) {
    const direct = await fit(tableOf(ROWS), { k });
    for (const source of [days, merged]) {
      const model = await fit(source, { k });
      const cost = costOf(ROWS, model.centers);
      ok(cost <= 1.02 * direct.cost, `${cost} against ${direct.cost}`);
      ok(cost <= model.cost && !model.costIsExact);
      deepStrictEqual([model.rows, sum(model.counts)], [24_000, 24_000]);
    }
  }
});

Deno.test("merging keeps the mean and the cost of one cluster in every space", async () => {
  const rows = blobs({ rows: 5_000, dims: 40, groups: 5 });
  for (const space of [{}, { standardize: true }, { metric: "cosine" }]) {
    const options = { k: 1, seed: 9, ...space };
    const parts = await summarizeAll(cut(rows, [2_000, 5_000]), options);
    // The seed and the space come from the summaries.
    const model = await fit(await summarize(parts, { k: 1 }), { k: 1 });
    const direct = await fit(tableOf(rows), options);
    near(model.cost, direct.cost);
    model.centers[0].forEach((x, i) => near(x, direct.centers[0][i], 1e-6));
  }
});

Deno.test("a fit from summaries reports the seed that repeats it", async () => {
  const summaries = await summarizeAll([ROWS], { k: 40, seed: 9 });
  const { seed, centers } = await fit(summaries, { k: 40 });
  strictEqual(seed, 9);
  deepStrictEqual((await fit(summaries, { k: 40, seed })).centers, centers);
});

Deno.test("a summary survives Arrow IPC and being cut into batches", async () => {
  const [summary] = await summarizeAll([ROWS.slice(0, 3_000)], { k: 5 });
  const pieces = [[0, 1], [1, 1], [1, 700], [700, 1_000], [1_000, 1_000]]
    .map(([start, end]) => summary.slice(start, end));
  const stored = tableFromIPC(tableToIPC(new Table(pieces)));
  const whole = await fit([summary, summary], { k: 5 });
  const again = await fit([...stored.batches, ...pieces], { k: 5 });
  deepStrictEqual([again.centers, again.rows], [whole.centers, 6_000]);
});

Deno.test("features keep names that clash with the summary's own", async () => {
  const rows = [{ count: 1, weight: 2, scatter: 3, spread: 4 }];
  const options = { k: 1, standardize: true, ...QUIET };
  const summary = await summarize(rows, options);
  deepStrictEqual(
    summary.schema.names.slice(4),
    ["count_", "weight_", "scatter_", "spread_"],
  );
  const model = await fit(summary, options);
  deepStrictEqual(model.columns, Object.keys(rows[0]));
  deepStrictEqual(model.centers, [[1, 2, 3, 4]]);
});

Deno.test("a summary whose rows were all skipped still counts them", async () => {
  const options = { k: 1, missing: "skip", ...QUIET };
  const empty = await summarize([{ x: NaN }, { x: Infinity }], options);
  const stored = tableFromIPC(tableToIPC(new Table(empty)));
  strictEqual(stored.numRows, 0);
  const other = await summarize([{ x: 3 }], options);
  const model = await fit([...stored.batches, other, empty], options);
  deepStrictEqual([model.centers, model.rows], [[[3]], 1]);
  strictEqual(model.skippedRows, 4);
  await refuses(fit(empty, options), "NO_ROWS", /2 with a missing value/);
});

Deno.test("a refit from summaries can start from an earlier model", async () => {
  const days = await summarizeAll(cut(ROWS, [2_000, 4_000]), { k: 4 });
  const init = await fit(days[0], { k: 4 });
  const model = await fit(days, { init });
  deepStrictEqual([model.rows, model.centers.length], [4_000, 4]);
});

Deno.test("cells without their metadata are read as rows, with a warning", async () => {
  const summary = await summarize([{ x: 1 }], { k: 1 });
  summary.schema.metadata.clear();
  const { warnings } = await fit(summary, { k: 1, ...QUIET });
  match(warnings.join(), /lacks a summary's metadata/);
});
