import { deepStrictEqual, match, ok, rejects, strictEqual } from "node:assert";
import {
  createPool,
  fit,
  label,
  readModel,
  rowsToBatches,
  summarize,
} from "../../mod.ts";
import { report } from "../../src/api/report.ts";
import { sourceFrames } from "../../src/formats/source.ts";
import { survey } from "../../src/report/survey/survey.ts";
import { mixedRows } from "../features/helpers.ts";
import { blobs, near } from "../support/points.ts";
import { named, report as reportOfFit, select, texts } from "./helpers.ts";

const FAST = { effort: "fast", workers: 0, onWarning() {} };
const XY = { columns: ["x", "y"] };
const MIXED = mixedRows(240).map((row, i) => ({ ...row, w: i % 5 }));
const WHOLE = MIXED.map((row) => ({ ...row, x: row.x ?? 1 }));
const PLACES = WHOLE.map(({ x, y, ...rest }) => ({
  lat: 4 * y,
  lon: 5 * x,
  ...rest,
}));

async function pageOf(source, model, options = {}) {
  const warnings = [];
  const onWarning = (message) => warnings.push(message);
  return {
    html: await report(source, model, { onWarning, ...options }),
    warnings,
  };
}

const stream = (rows) => ReadableStream.from(rows).pipeThrough(rowsToBatches());

const CASES = {
  "plain rows": [WHOLE, { k: 3 }],
  "more rows than the sample": [blobs({ rows: 5000, dims: 1, groups: 3 }), {
    k: 3,
  }],
  "weights, some of them 0": [WHOLE, { k: 3, weight: "w" }],
  standardize: [WHOLE, { k: 3, standardize: true }],
  cosine: [WHOLE, { k: 3, metric: "cosine", ...XY }],
  geo: [PLACES, { k: 3, metric: "geo", weight: "w" }],
  categories: [WHOLE, { k: 3, categorical: ["kind"], standardize: true }],
  "skipped rows": [MIXED, { k: 3, missing: "skip", weight: "w" }],
  "filled gaps": [MIXED, { k: 3, missing: "mean", standardize: true }],
  "limits on sizes": [MIXED, {
    k: 4,
    maxSize: 110,
    weight: "w",
    missing: "skip",
  }],
  "equal rows that must part": [
    WHOLE.map(() => ({ x: 1, y: 2 })).concat({ x: 2, y: 2 }),
    { k: 2, maxSize: 130 },
  ],
  "fixed centers": [WHOLE, { k: 3, ...XY, fixed: [{ x: 99, y: 99 }] }],
  "a range of k and a certificate": [WHOLE, { k: [2, 3, 4], certify: true }],
  "a cost of 0": [[[0.1], [0.1], [0.1], [0.7]], { k: 2, standardize: true }],
  "wide rows": [
    blobs({ rows: 300, dims: 200, groups: 5 }).map((row, i) => ({
      title: `Text ${i}`,
      v: Float32Array.from(row),
    })),
    { k: 5 },
  ],
};

for (const [name, [rows, options]] of Object.entries(CASES)) {
  Deno.test(`report() gives the page of the command: ${name}`, async () => {
    const { model, html } = await reportOfFit(rows, options);
    deepStrictEqual(await pageOf(rows, model), { html, warnings: [] });
  });
}

Deno.test("report() takes a saved model, a one-shot stream and workers", async () => {
  const model = await fit(MIXED, {
    ...FAST,
    k: 3,
    missing: "mean",
    categorical: ["kind"],
    weight: "w",
  });
  const page = await pageOf(stream(MIXED), model);
  deepStrictEqual(page.warnings, []);
  const saved = await readModel(JSON.stringify(model));
  using pool = createPool({ workers: 2 });
  deepStrictEqual(await pageOf(stream(MIXED), saved, { pool }), page);
});

Deno.test("report() opens the models of earlier releases", async () => {
  const model = await readModel(
    Deno.readFileSync(
      new URL("../../fixtures/model_v1.arrow", import.meta.url),
    ),
  );
  const rows = model.centers.map(([count, ...v]) => ({ count, v, w: 1 }));
  const { html } = await pageOf(rows, model);
  strictEqual(select(html, "#portraits details").length, model.centers.length);
});

Deno.test("report() accepts the rows of a fit that outgrew its memory", async () => {
  const rows = blobs({ rows: 30_000, dims: 2, groups: 4 });
  const model = await fit(rows.values(), { ...FAST, k: 4, memory: "1K" });
  strictEqual(model.costIsExact, false);
  const { html, warnings } = await pageOf(rows.values(), model);
  deepStrictEqual(warnings, []);
  strictEqual(select(html, "#map .rows circle").length, 2000);
});

Deno.test("report() measures other rows anew, and says so", async () => {
  const fitted = named([[0], [2], [9]], ["x"]);
  const model = await fit(fitted, { ...FAST, k: 2, certify: true });
  for (
    const [xs, sizes, cost] of [
      [[0, 3, null], ["2 rows, 100.0%", "0 rows, 0.0%"], "5"],
      [[0, 2, 11], ["2 rows, 66.7%", "1 row, 33.3%"], "6"],
    ]
  ) {
    const rows = xs.map((x) => ({ x, title: `Film ${x}` }));
    const { html, warnings } = await pageOf(rows, model);
    match(warnings.at(-1), /fitted on 3 rows, and these are others/);
    strictEqual(warnings.length, xs.includes(null) ? 2 : 1);
    ok(texts(html, "#other-rows")[0].includes(warnings.at(-1)));
    deepStrictEqual(
      texts(html, "#sizes .bars title").sort(),
      sizes.map((it, c) => `Cluster ${c}: ${it}`),
    );
    deepStrictEqual(texts(html, "dd").slice(1, 3), [cost, "not certified"]);
    strictEqual(select(html, "#certificate").length, 0);
    ok(texts(html, "#portraits td.text").includes("Film 0"));
  }
});

Deno.test("report() gives held labels only to the rows of the fit", async () => {
  const model = await fit(WHOLE, { ...FAST, ...XY, k: 4, maxSize: 60 });
  for (
    const rows of [WHOLE.slice(1), WHOLE.toReversed(), [...WHOLE, ...WHOLE]]
  ) {
    const context = { signal: new AbortController().signal, warn() {} };
    const { sample } = await survey(
      sourceFrames(rows, context),
      model,
      context,
      {},
    );
    deepStrictEqual(sample.labels, (await label(rows, { model })).clusters);
  }
});

Deno.test("report() tells other rows from those of a saved model with limits", async () => {
  const fitted = await fit(WHOLE, { ...FAST, ...XY, k: 4, maxSize: 60 });
  const model = await readModel(JSON.stringify(fitted));
  deepStrictEqual((await pageOf(WHOLE, model)).warnings, []);
  const moved = WHOLE.map((row) => ({ ...row, y: row.y + 9 }));
  match((await pageOf(moved, model)).warnings[0], /these are others/);
});

Deno.test("report() draws summaries in the model's space", async () => {
  for (
    const [rows, options] of [
      [MIXED, { missing: "mean", categorical: ["kind"], standardize: true }],
      [PLACES, { metric: "geo", weight: "w" }],
      [WHOLE, { metric: "cosine" }],
    ]
  ) {
    const parts = await Promise.all(
      [rows.slice(0, 100), rows.slice(100)].map((part) =>
        summarize(part, { ...FAST, k: 3, ...options })
      ),
    );
    const model = await fit(parts, { ...FAST, k: 3 });
    const context = { signal: new AbortController().signal, warn() {} };
    // So few rows are a cell each, and cells have the moments of their rows.
    const [ofCells, ofRows] = await Promise.all(
      [parts, rows].map(async (source) => {
        const { sample } = await survey(
          sourceFrames(source, context),
          model,
          context,
          {},
        );
        const dims = sample.values.length / sample.weights.length;
        return sample.values.reduce((total, x, at) =>
          total +
          sample.weights[Math.floor(at / dims)] * (1 + at % dims) * x * x, 0);
      }),
    );
    near(ofCells, ofRows, 1e-6);
    const { html, warnings } = await pageOf(parts, model);
    deepStrictEqual([warnings, select(html, "#portraits")], [[], []]);
    match((await pageOf(parts[0], model)).warnings[0], /summaries stand for/);
  }
});

Deno.test("report() refuses what it cannot show", async () => {
  const model = await fit(WHOLE, { ...FAST, k: 2, weight: "w" });
  const grouped = await fit(WHOLE, { ...FAST, k: 2, by: "kind" });
  const summary = await summarize(WHOLE, { ...FAST, k: 2, weight: "w" });
  const batches = await Array.fromAsync(stream(WHOLE));
  const other = await summarize([{ z: 1 }], { ...FAST, k: 2 });
  const refuses = (code, message, ...args) =>
    rejects(report(...args), { code, message });
  await refuses("INVALID_OPTION", /the by option/, WHOLE, grouped);
  await refuses("INVALID_OPTION", /nearest/, WHOLE, model, { nearest: 2 });
  await refuses("INVALID_OPTION", /signal/, WHOLE, model, { signal: 1 });
  await refuses("INVALID_MODEL", /model/, model, WHOLE);
  await refuses("INVALID_MODEL", /counts/, WHOLE, { ...model, counts: [] });
  await refuses("NO_ROWS", /no rows/, [], model);
  await refuses("NO_ROWS", /no rows/, [{ x: 1, y: 1, w: 0 }], model);
  await refuses("UNKNOWN_COLUMN", /"w"/, [{ x: 1, y: 1 }], model);
  await refuses(
    "INVALID_WEIGHT",
    /-1 in row 1/,
    [{ x: 1, y: 1, w: -1 }],
    model,
  );
  await refuses("INVALID_SUMMARY", /mixes/, [summary, ...batches], model);
  await refuses("INVALID_SUMMARY", /"z"/, other, model);
});

Deno.test("report() stops at a signal, and cancels a stalled stream", async () => {
  const model = await fit(WHOLE, { ...FAST, k: 2 });
  const controller = new AbortController(), reason = new Error("Enough");
  const { promise: cancelled, resolve: cancel } = Promise.withResolvers();
  const source = new ReadableStream({
    pull: () => controller.abort(reason),
    cancel,
  }, { highWaterMark: 0 });
  await rejects(report(source, model, { signal: controller.signal }), reason);
  await cancelled;
});
