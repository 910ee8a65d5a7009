import { deepStrictEqual, ok, rejects, strictEqual } from "node:assert";
import { fit, rowsToBatches, summarize, verify } from "../../mod.ts";
import { mixedRows, momentsOf, near, quiet, trueCost } from "./helpers.ts";

const MIXED = {
  ...quiet,
  k: 4,
  categorical: ["kind"],
  missing: "mean",
  weight: "w",
};
const batchesOf = (rows) =>
  Array.fromAsync(ReadableStream.from(rows).pipeThrough(rowsToBatches()));

function checkSpace(model, rows) {
  const { mean, variance } = momentsOf(rows, "x");
  near(model.means[0], mean);
  strictEqual(model.features[2].categories[0], "a late one");
  strictEqual(model.filledRows, rows.filter(({ x }) => x === null).length);
  if (!model.scales) return;
  near(model.scales[0], variance ** -0.5);
  ok(model.scales.slice(2).every((scale) => scale === 1));
}

for (
  const [width, count, kinds] of [["narrow", 20_000, 2], ["wide", 9_000, 24]]
) {
  Deno.test(`${width} rows are encoded alike when held, read again or streamed`, async () => {
    const rows = mixedRows(count, kinds), batches = await batchesOf(rows);
    const standardize = width === "narrow";
    const options = { ...MIXED, standardize },
      tight = { ...options, memory: "64K" };
    const held = await fit(batches.values(), options);
    const reread = await fit(batches, tight);
    const streamed = await fit(batches.values(), tight);
    strictEqual(held.centers[0].length >= 64, width === "wide");
    deepStrictEqual([held, reread, streamed].map((it) => it.refinedOn), [
      "rows",
      "reread",
      "summary",
    ]);
    for (const model of [held, reread, streamed]) {
      checkSpace(model, rows);
      const cost = trueCost(rows, model);
      if (model.costIsExact) near(model.cost, cost);
      ok(cost <= model.cost * (1 + 1e-9) && model.cost < 1.03 * held.cost);
    }
    const recut = batches.flatMap((it) => [it.slice(0, 7), it.slice(7)]);
    const again = await fit(recut.values(), { ...tight, workers: 2 });
    deepStrictEqual([again.centers, again.cost], [
      streamed.centers,
      streamed.cost,
    ]);
    await rejects(
      fit(batches.values(), { ...tight, certify: true }),
      /--certify cannot work with/,
    );
  });
}

Deno.test("summaries with other categories and means merge without loss", async () => {
  const rows = mixedRows(6_000);
  // One part has no `x` at all, and one no row that counts.
  rows.slice(0, 500).forEach((row) => row.x = null);
  const parts = [
    rows.slice(0, 500),
    [{ ...rows[600], w: 0 }],
    rows.slice(500, 3000),
    rows.slice(3000),
  ];
  for (const standardize of [false, true]) {
    const options = { ...MIXED, columns: ["x", "y"], standardize };
    const [a, ...rest] = await Promise.all(
      parts.map((it) => summarize(it, options)),
    );
    const merged = await summarize(rest, { ...quiet, k: 4 });
    // With one center, the bound is the cost itself.
    const model = await fit([a, merged], { ...quiet, k: 1 });
    checkSpace(model, rows);
    near(model.cost, trueCost(rows, model));
    const other = await summarize(rows, { ...options, missing: "skip" });
    await rejects(
      fit([a, other], { ...quiet, k: 1 }),
      /gaps filled by the mean/,
    );
  }
});

Deno.test("encodings work with ranges of k, penalties, warm starts and certificates", async () => {
  const rows = mixedRows(300), options = { ...MIXED, standardize: true };
  const init = await fit(rows.slice(0, 250), options);
  for (
    const given of [
      { ...options, k: [2, 3, 4] },
      { ...options, k: undefined, penalty: 100 },
      { ...quiet, init, weight: "w" },
    ]
  ) {
    const model = await fit(rows, given);
    checkSpace(model, rows);
    near(model.cost, trueCost(rows, model));
  }
  const { certificate, cost } = await fit(rows, {
    ...options,
    certify: true,
    effort: "fast",
  });
  const { lowerBound } = await verify(rows, certificate);
  ok(
    certificate.version === 2 && lowerBound > 0.5 * cost && lowerBound <= cost,
  );
  await rejects(
    verify(rows.with(5, { ...rows[5], kind: "k0" }), certificate),
    /other rows/,
  );
});
