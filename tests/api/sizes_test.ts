import { deepStrictEqual, match, ok, rejects, strictEqual } from "node:assert";
import { fit, label, readModel, summarize, verify } from "../../mod.ts";
import { seededRandom } from "../../src/base/random.ts";
import { centersToIpc } from "../../src/formats/model/centers_batch.ts";
import { modelToJson } from "../../src/formats/model/centers_text.ts";
import { IRIS, run } from "../support/cli.ts";
import { encode, tempFolder } from "../support/inputs.ts";
import {
  blobs,
  distance,
  near,
  once,
  QUIET,
  sum,
  tableOf,
} from "../support/points.ts";

const FAST = { ...QUIET, effort: "fast" } as const;
const random = seededRandom(7);
const SHOPS = Array.from({ length: 300 }, (_, i) => ({
  latitude: 40 + 20 * random() ** 3,
  longitude: 170 + 10 * random() ** 2,
  kind: "abc"[Math.floor(3 * random() ** 2)],
  kg: i % 50 === 7 ? 0 : 1 + Math.floor(40 * random() ** 2),
}));
const columns = ["latitude", "longitude"];
const KG = sum(SHOPS.map(({ kg }) => kg));

/** Fits and labels, and checks that both tell the same and meet the limits. */
async function checked(rows, options) {
  const result = await label(rows, { ...QUIET, ...options });
  const { model, clusters, distances } = result;
  const { minSize = 0, maxSize = Infinity, weight, by, metric } = options;
  const weights = model.centers.map(() => 0), counts = [...weights];
  let cost = 0;
  clusters.forEach((cluster, i) => {
    const mass = weight ? rows[i][weight] : 1;
    if (cluster < 0 || mass === 0) return;
    const start = model.by?.groups.find((it) => it.key === rows[i][by]).start;
    weights[cluster + (start ?? 0)] += mass;
    counts[cluster + (start ?? 0)]++;
    cost += mass * distances[i] ** 2;
  });
  deepStrictEqual([model.counts, model.weights], [counts, weights]);
  ok(weights.every((it) => it >= minSize && it <= maxSize), `${weights}`);
  // A cost goes by chords, and a distance by the surface.
  near(model.cost, cost, metric === "geo" ? 1e-2 : 1e-9);
  return result;
}

Deno.test("limits move the row that costs least to move", async () => {
  const { model, clusters } = await checked([[0], [1], [2], [10]], {
    k: 2,
    minSize: 2,
  });
  deepStrictEqual([model.centers, [...clusters]], [[[0.5], [6]], [0, 0, 1, 1]]);
});

Deno.test("equal rows part where the limits need it", async () => {
  const same = Array.from({ length: 600 }, () => [3, 4]);
  const { model } = await checked(same, { maxSize: 20 });
  deepStrictEqual([model.centers.length, model.cost], [30, 0]);
  const few = same.map((_, i) => [i % 7 === 0 ? i % 3 : 9, 0]);
  await checked(few, { k: 12, minSize: 50, maxSize: 50 });
  await checked([...few, [1e30, 0]], { k: 12, minSize: 50, maxSize: 51 });
});

Deno.test("limits work in every space, by group, and beside skipped rows", async () => {
  const even = { ...FAST, columns, k: 6, minSize: 50, maxSize: 50 };
  await checked(SHOPS, { ...even, standardize: true });
  await checked(SHOPS, { ...even, categorical: ["kind"] });
  await checked(SHOPS, { ...even, metric: "geo" });
  const { model } = await checked(SHOPS, { ...even, metric: "cosine" });
  for (const center of model.centers) near(Math.hypot(...center), 1);
  await checked(SHOPS, {
    ...even,
    init: await fit(SHOPS, { ...FAST, columns, k: 6 }),
  });
  const gaps = SHOPS.map((it, i) => i % 9 ? it : { ...it, latitude: null });
  await checked(gaps, { ...even, missing: "mean" });
  await checked(gaps, { ...even, minSize: 44, maxSize: 45, missing: "skip" });
  const grouped = { ...FAST, columns, by: "kind", missing: "skip" };
  await checked(gaps, { ...grouped, maxSize: 20 });
  await checked(gaps, { ...grouped, maxSize: 200, weight: "kg", workers: 2 });
  await checked(blobs({ rows: 3_000, dims: 64, groups: 9 }), {
    ...FAST,
    maxSize: 40,
  });
});

Deno.test("weights are a capacity, with as few clusters as will do", async () => {
  const weighted = { columns, weight: "kg" }, mean = KG / 20;
  const { model } = await checked(SHOPS, { ...weighted, maxSize: mean + 1 });
  strictEqual(model.centers.length, 20);
  const [minSize, maxSize] = [Math.floor(mean), Math.ceil(mean)];
  await checked(SHOPS, { ...FAST, ...weighted, k: 20, minSize, maxSize });
  // Their sum would fit into four, but only two fit into one.
  const crates = Array.from({ length: 10 }, (_, x) => ({ x, kg: 4 }));
  const options = { ...FAST, weight: "kg", maxSize: 10 };
  strictEqual((await checked(crates, options)).model.centers.length, 5);
  await rejects(fit(crates, { ...options, k: 4 }), {
    code: "SIZES_NOT_MET",
    message:
      /nearest miss has weights of 8 to 12, with 2 clusters out by up to 2/,
  });
  const tenths = crates.slice(4).map(({ x }) => ({ x, kg: 0.1 }));
  const { counts } = await fit(tenths, { ...options, maxSize: 0.3 });
  deepStrictEqual(counts, [3, 3]);
});

Deno.test("impossible limits and pairs of options are refused", async () => {
  const refuses = (options, code, message) =>
    rejects(fit(SHOPS, { ...FAST, columns, ...options }), { code, message });
  const unmet = "SIZES_NOT_MET", invalid = "INVALID_OPTION";
  await refuses({ k: 4, maxSize: 70 }, unmet, /300 rows.*4 × 70 = 280.* to 5/);
  await refuses({ k: 4, minSize: 80 }, unmet, /300 rows.*4 × 80 = 320/);
  await refuses({ minSize: 110, maxSize: 120 }, unmet, /3 × 110 = 330/);
  await refuses({ weight: "kg", maxSize: 30 }, unmet, /One row weighs 40/);
  await refuses({ k: 4, minSize: 9, maxSize: 8 }, invalid, /at least minSize/);
  await refuses({ k: 4, maxSize: 80.5 }, invalid, /whole number/);
  await refuses({ k: 4, minSize: "3" }, invalid, /finite number/);
  await refuses({ k: [2, 3], minSize: 5 }, invalid, /several k/);
  await refuses({ penalty: 5, minSize: 5 }, invalid, /penalty/);
  await refuses({ k: 4, fixed: [[40, 170]], minSize: 5 }, invalid, /fixed/);
  await rejects(summarize(SHOPS, { k: 4, minSize: 5 }), /summarize cannot/);
  const summary = await summarize(SHOPS, { ...FAST, columns, k: 4 });
  await rejects(fit([summary], { ...FAST, k: 4, minSize: 5 }), /need rows/);
});

Deno.test("stored prices keep the proportions on new rows", async () => {
  const draw = () =>
    Array.from({ length: 4_000 }, () => [random() ** 4, random() ** 2]);
  const fitted = await fit(draw(), { ...FAST, k: 40, maxSize: 100 });
  const json = [...modelToJson(fitted)].join("");
  match(json, /^{"formatVersion":2,/);
  const model = await readModel(centersToIpc(fitted, "file"));
  deepStrictEqual(model.sizes, (await readModel(encode(json))).sizes);
  const rows = draw(), counts = model.centers.map(() => 0);
  const { clusters, nearest } = await label(rows, { model, nearest: 1 });
  rows.forEach((row, i) => {
    const away = model.centers.map((center) => distance(row, center));
    const priced = away.map((it, c) => it + model.sizes.prices[c]);
    strictEqual(clusters[i], priced.indexOf(Math.min(...priced)));
    strictEqual(nearest.clusters[i], away.indexOf(Math.min(...away)));
    counts[clusters[i]]++;
  });
  ok(counts.every((count) => count > 55 && count < 145), `${counts}`);
  const damaged = { ...model, sizes: { ...model.sizes, prices: [0] } };
  await rejects(label(rows, { model: damaged }), /prices/);
});

Deno.test("with many wide clusters, the prices prove the labels optimal", async () => {
  const rows = blobs({ rows: 3_900, dims: 170, groups: 5 });
  const options = { ...FAST, k: 300, minSize: 12, maxSize: 14 };
  const { model: { centers, counts, sizes }, clusters } = await checked(
    tableOf(rows),
    options,
  );
  sizes.prices.forEach((price, c) =>
    ok(price === 0 || counts[c] === (price > 0 ? 14 : 12))
  );
  for (let i = 0; i < rows.length; i += 39) {
    const priced = centers.map((it, c) =>
      distance(rows[i], it) + sizes.prices[c]
    );
    ok(priced[clusters[i]] <= Math.min(...priced) + 1e-6);
  }
});

Deno.test("rows past memory get sizes that are near, a warning, and no labels", async () => {
  const rows = blobs({ rows: 8_000, dims: 3, groups: 3 }),
    table = tableOf(rows);
  const options = { ...FAST, maxSize: 1_000, memory: "64K" };
  for (const source of [table, once(table)]) {
    const model = await fit(source, options);
    strictEqual(model.sizes.areExact, false);
    match(model.warnings.join(), /only roughly/);
    strictEqual(sum(model.counts), rows.length);
    for (const count of model.counts) near(count, 1_000, 0.02);
  }
  await rejects(label(table, options), { code: "SIZES_NOT_MET" });
});

Deno.test("workers and batches change nothing, and a certificate holds", async () => {
  const table = tableOf(blobs({ rows: 2_000, dims: 24, groups: 7 }));
  const options = { ...QUIET, k: 32, minSize: 60, maxSize: 70 };
  const alone = await label(table, { ...options, workers: 0 });
  const cut = table.slice(0, 999).concat(table.slice(999));
  const shared = await label(cut, { ...options, workers: 2 });
  deepStrictEqual(shared.clusters, alone.clusters);
  deepStrictEqual(shared.model.centers, alone.model.centers);
  for (const names of [columns, ["latitude"]]) {
    const { certificate, cost, lowerBound } = await fit(SHOPS, {
      ...FAST,
      columns: names,
      maxSize: 100,
      certify: true,
    });
    ok(lowerBound < cost && !certificate.optimal && certificate.k === 3);
    await verify(SHOPS, certificate);
  }
});

Deno.test("the command's labels, summary and report agree", async () => {
  using folder = tempFolder();
  const [model, report] = ["m.json", "r.html"].map((it) =>
    `${folder.path}/${it}`
  );
  const { stdout, stderr } = await run([
    ...["fit", "-", "--max-size", "30", "--labels", "-", "--certify"],
    ...["--output", model, "--report", report],
  ], Deno.readFileSync(IRIS));
  const labels = stdout.trim().split("\n").slice(1).map((it) =>
    it.split(",").at(-2)
  );
  const sizes = Object.values(Object.groupBy(labels, String)).map((it) =>
    it.length
  );
  deepStrictEqual(sizes, [30, 30, 30, 30, 30]);
  for (const text of [stderr, Deno.readTextFileSync(report)]) {
    match(text, /Rows per cluster: 30 \(asked for at most 30\)/);
    match(text, /without limits on sizes/);
  }
});
