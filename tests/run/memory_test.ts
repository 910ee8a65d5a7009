import { deepStrictEqual, ok, rejects, strictEqual } from "node:assert";
import { fit } from "../../mod.ts";
import { blobs, costOf, near, once, sum, tableOf } from "../support/points.ts";

const rows = blobs({ rows: 140_000, dims: 4, groups: 20, spread: 5 });
const table = tableOf(rows), TIGHT = { k: 10, memory: "1M" };

Deno.test("rows that fit the budget are read once, and give the exact cost", async () => {
  let opened = 0;
  const model = await fit(() => (opened++, table), { k: 10 });
  deepStrictEqual([model.refinedOn, model.costIsExact, opened], [
    "rows",
    true,
    1,
  ]);
  near(model.cost, costOf(rows, model.centers));
});

Deno.test("past the budget, one pass gives an upper bound on the cost", async () => {
  const model = await fit(once(table), TIGHT),
    cost = costOf(rows, model.centers);
  deepStrictEqual([model.refinedOn, model.costIsExact], ["summary", false]);
  strictEqual(sum(model.counts), rows.length);
  ok(cost <= model.cost);
  near(cost, (await fit(table, { k: 10 })).cost, 0.02);
});

Deno.test("past the budget, a source that reopens is refined and measured", async () => {
  const model = await fit(table, TIGHT);
  deepStrictEqual([model.refinedOn, model.costIsExact], ["reread", true]);
  near(model.cost, costOf(rows, model.centers));
  ok(model.cost < costOf(rows, (await fit(once(table), TIGHT)).centers));
});

Deno.test("a source that changes between reads is an error", async () => {
  let opened = 0;
  await rejects(fit(() => table.slice(opened++), TIGHT), {
    code: "SOURCE_CHANGED",
  });
});
