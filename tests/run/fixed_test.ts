import { deepStrictEqual, ok, rejects, strictEqual } from "node:assert";
import { fit, label, readModel, summarize } from "../../mod.ts";
import { seededRandom } from "../../src/base/random.ts";
import {
  blobs,
  costOf,
  distance,
  near,
  nearest,
  once,
  tableOf,
} from "../support/points.ts";

const QUIET = { workers: 0, onWarning() {} };

function uniform(count, dims, seed) {
  const random = seededRandom(seed);
  return Array.from(
    { length: count },
    () => Array.from({ length: dims }, random),
  );
}

function meanOf(rows) {
  return rows[0].map((_, d) =>
    rows.reduce((sum, row) => sum + row[d], 0) / rows.length
  );
}

/** The cost after Lloyd steps that move only the centers from `fixed` on. */
function lloydCost(rows, centers, fixed, steps) {
  for (let step = 0; step < steps; step++) {
    const found = nearest(rows, centers);
    centers = centers.map((center, c) => {
      const own = rows.filter((_, i) => found[i].label === c);
      return c < fixed || own.length === 0 ? center : meanOf(own);
    });
  }
  return costOf(rows, centers);
}

Deno.test("fixed centers keep their numbers and places, with rows or without", async () => {
  const rows = [[0], [1], [10], [12], [20]], fixed = [[500.1], [0.1], [0.1]];
  const model = await fit(rows, { k: 5, fixed, ...QUIET });
  deepStrictEqual(model.centers, [...fixed, [11], [20]]);
  deepStrictEqual(model.counts, [0, 2, 0, 2, 1]);
  deepStrictEqual([model.fixed, model.formatVersion], [3, undefined]);
  deepStrictEqual(model.warnings, []);
  near(model.cost, 2.82);
  deepStrictEqual(await readModel(JSON.stringify(model)), model);
  const measured = await fit(rows, { k: 3, fixed, ...QUIET });
  deepStrictEqual(measured.centers, fixed);
  near(measured.cost, costOf(rows, fixed));
  const spare = await fit(rows, { k: 9, fixed: [[1], [7]], ...QUIET });
  deepStrictEqual(spare.centers, [[1], [7], [0], [10], [12], [20]]);
});

Deno.test("one free center finds the best place among many fixed ones", async () => {
  for (const [seed, m] of [[1, 1], [2, 4], [3, 12], [4, 70]]) {
    const rows = uniform(120, 2, seed), fixed = uniform(m, 2, seed + 50);
    const model = await fit(rows, { k: m + 1, fixed, ...QUIET });
    const caps = nearest(rows, fixed);
    for (let center of rows) {
      for (let step = 0; step < 8; step++) {
        center = meanOf(
          rows.filter((row, i) => distance(row, center) <= caps[i].cost),
        );
      }
      const cost = rows.reduce(
        (sum, row, i) => sum + Math.min(caps[i].cost, distance(row, center)),
        0,
      );
      ok(model.cost <= cost * (1 + 1e-9), `${model.cost} > ${cost}`);
    }
  }
});

Deno.test("free centers settle around fixed ones, whatever the workers and batches", async () => {
  const rows = uniform(6000, 3, 1), fixed = uniform(8, 3, 2);
  const model = await fit(rows, { k: 20, fixed, ...QUIET });
  deepStrictEqual(model.centers.slice(0, 8), fixed);
  near(model.cost, costOf(rows, model.centers));
  near(lloydCost(rows, model.centers, 8, 2), model.cost, 1e-4);
  const pooled = await fit(tableOf(rows), { k: 20, fixed, workers: 2 });
  deepStrictEqual(pooled.centers, model.centers);
});

Deno.test("free centers find the groups that lack one: in streams, summaries and wide rows", async () => {
  for (const dims of [2, 70]) {
    const rows = blobs({ rows: 3600, dims, groups: 9, spread: 0.05 });
    const table = tableOf(rows), fixed = rows.slice(0, 5);
    const rest = [5, 6, 7, 8].map((g) =>
      meanOf(rows.filter((_, i) => i % 9 === g))
    );
    const best = costOf(rows, [...fixed, ...rest]);
    const sources = [
      [table, "1G", "rows"],
      [table, "16K", "reread"],
      [once(table), dims === 2 ? "16K" : "1M", "summary"],
      [await summarize(table, { k: 9, ...QUIET }), "1G", "summary"],
    ];
    for (const [source, memory, refinedOn] of sources) {
      const model = await fit(source, { k: 9, fixed, memory, ...QUIET });
      strictEqual(model.refinedOn, refinedOn);
      deepStrictEqual(model.centers.slice(0, 5), fixed);
      near(model.cost, best, 1e-6);
    }
  }
});

Deno.test("fixed centers pass unchanged through standardize, cosine and geo", async () => {
  const rows = uniform(200, 2, 3).map(([a, b]) => ({
    lat: 80 * a - 20,
    lon: 170 * b,
  }));
  const fixed = [{ name: "a", lon: 0.1 + 0.2, lat: 1 / 3 }, {
    name: "b",
    lon: -180,
    lat: -89.12345678901234,
  }];
  const spaces = [{ standardize: true }, { metric: "cosine" }, {
    metric: "geo",
  }];
  for (const space of spaces) {
    const options = { k: 5, ...QUIET };
    const { model, clusters } = await label(rows, {
      ...options,
      ...space,
      fixed,
    });
    deepStrictEqual(
      model.centers.slice(0, 2),
      fixed.map(({ lat, lon }) => [lat, lon]),
    );
    strictEqual(model.formatVersion, space.metric ? 2 : undefined);
    deepStrictEqual(
      model.counts.map((_, c) => clusters.filter((it) => it === c).length),
      model.counts,
    );
    // A model brings its space along.
    const more = await fit(rows, { ...options, k: 7, fixed: model });
    deepStrictEqual(more.centers.slice(0, 5), model.centers);
    deepStrictEqual([more.metric, more.scales], [model.metric, model.scales]);
    ok(more.cost < model.cost);
  }
  const unit = { k: 3, metric: "cosine", fixed: [[0.6, 0.8]], ...QUIET };
  strictEqual((await fit(rows, unit)).formatVersion, undefined);
});

Deno.test("fixed centers go with weights, categories, gaps, a penalty and a range of k", async () => {
  const rows = blobs({ rows: 300, dims: 2, groups: 5, spread: 0.1 });
  const fixed = [rows[0], rows[1], [-3.4e38, 0]];
  for (const count of [{ penalty: 50 }, { k: [3, 4, 5, 6, 7, 8] }]) {
    const model = await fit(rows, { ...count, fixed, ...QUIET });
    deepStrictEqual(model.counts, [60, 60, 0, 60, 60, 60]);
  }
  const costly = await fit(rows, { penalty: 1e9, fixed, ...QUIET });
  deepStrictEqual(costly.centers, fixed);
  const mixed = [
    { x: 0, kind: "a", w: 1 },
    { x: null, kind: "b", w: 0.5 },
    { x: 9, kind: "b", w: 3 },
  ];
  const options = { k: 2, categorical: ["kind"], weight: "w", missing: "mean" };
  const run = (kind) =>
    fit(mixed, { ...options, fixed: [{ kind, x: 8 }], ...QUIET });
  deepStrictEqual((await run("b")).centers, [[8, 0, 1], [0, 1, 0]]);
  await rejects(run("c"), /category "kind=c", which no row has/);
});

Deno.test("what cannot go with fixed centers is refused by name", async () => {
  const rows = [{ x: 0, y: 1, g: "a" }, { x: 5, y: 2, g: "b" }];
  const init = await fit(rows, { k: 1, ...QUIET });
  const grouped = await fit(rows, { k: 1, by: "g", ...QUIET });
  const cases = [
    [{ by: "g" }, /--fixed.*--by/],
    [{ init }, /--fixed.*--init/],
    [{ certify: true }, /--fixed.*--certify/],
    [{ minSize: 1 }, /--fixed.*--min-size/],
    [{ maxSize: 2 }, /--fixed.*--max-size/],
    [{ fixed: grouped }, /--fixed.*--by/],
    [{ fixed: "depots.csv" }, /a model or rows/],
    [{ fixed: [] }, /no center/],
    [{ fixed: rows, k: [1, 3] }, /2 fixed centers, and k is only 1/],
    [{ fixed: [[1, 2, 3]] }, /3 numbers each, and the rows have 2/],
    [{ fixed: [{ x: 1, z: 2 }] }, /column "y" in the fixed centers/],
    [{ fixed: [[1, NaN]] }, /row 1 of the fixed centers has no usable/],
    [{ fixed: [[0, 0]], metric: "cosine" }, /center 0 is zero/],
    [{ fixed: [[91, 0]], metric: "geo", columns: ["x", "y"] }, /latitude/],
    [{ fixed: init, columns: ["x"] }, /have the columns "x", "y"/],
  ];
  for (const [options, message] of cases) {
    const all = { k: 2, fixed: [[1, 1]], ...options, ...QUIET };
    await rejects(fit(rows, all), message);
  }
  await rejects(summarize(rows, { k: 2, fixed: rows }), /fixed/);
});
