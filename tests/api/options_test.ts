// Scaling, warm starts, penalties, ranges of k and efforts.
import { deepStrictEqual, match, ok, rejects, strictEqual } from "node:assert";
import { fit } from "../../mod.ts";
import {
  blobs,
  costOf,
  distance,
  near,
  nearest,
  once,
  QUIET,
  sum,
  tableOf,
} from "../support/points.ts";

const unit = (row) => row.map((x) => x / Math.hypot(...row));

Deno.test("standardize equals scaling by hand, with centers in input units", async () => {
  const rows = blobs({ rows: 140_000, dims: 3, groups: 5 }).map((
    [a, b, c],
  ) => [1e6 * a, b + 5e6, 1e-3 * c]);
  const scales = [0, 1, 2].map((d) => {
    const mean = sum(rows.map((row) => row[d])) / rows.length;
    return Math.sqrt(
      rows.length / sum(rows.map((row) => (row[d] - mean) ** 2)),
    );
  });
  const scaled = (points) =>
    points.map((point) => point.map((x, d) => x * scales[d]));
  const expected = await fit(tableOf(scaled(rows)), { k: 5 }),
    table = tableOf(rows);
  for (
    const [source, memory] of [[table, "1G"], [table, "1M"], [
      once(table),
      "1M",
    ]]
  ) {
    const model = await fit(source, { k: 5, standardize: true, memory });
    model.scales.forEach((scale, d) => near(scale, scales[d], 1e-8));
    near(costOf(scaled(rows), scaled(model.centers)), expected.cost, 1e-4);
    near(model.cost, expected.cost, model.costIsExact ? 1e-4 : 0.02);
  }
});

Deno.test("a column that holds nearly all the variance draws a warning", async () => {
  const rows = blobs({ rows: 200, dims: 2, groups: 4 }).map(([a, b]) => ({
    age: a,
    income: 1000 * b,
  }));
  match(
    (await fit(rows, { k: 4, ...QUIET })).warnings.join(),
    /"income".*--standardize/,
  );
  deepStrictEqual((await fit(rows, { k: 4, standardize: true })).warnings, []);
});

Deno.test("cosine clusters by direction, whatever the lengths", async () => {
  const rows = blobs({ rows: 900, dims: 40, groups: 3 }).map((row, i) =>
    row.map((x) => x * 10 ** (i % 7))
  );
  const model = await fit(rows, { k: 3, metric: "cosine" });
  deepStrictEqual(model.counts, [300, 300, 300]);
  for (const center of model.centers) near(Math.hypot(...center), 1);
  near(model.cost, costOf(rows.map(unit), model.centers));
});

Deno.test("a zero row has no direction", async () => {
  await rejects(fit([[1, 0], [0, 0]], { k: 1, metric: "cosine" }), {
    code: "MISSING_VALUE",
    message: /Row 2\b.*no direction/,
  });
});

Deno.test("a warm start keeps the numbers of matching clusters", async () => {
  const rows = blobs({ rows: 4000, dims: 3, groups: 8, spread: 0.3 });
  const fresh = await fit(rows.slice(0, 2000), { k: 8 });
  const init = { ...fresh, centers: fresh.centers.toReversed() };
  const today = rows.slice(2000).map((row) => row.map((x) => x + 0.2));
  for (const k of [8, 9]) {
    const extra = k === 9 ? [[-900, 0, 0]] : [];
    const { centers } = await fit([...today, ...extra], { init, k, ...QUIET });
    init.centers.forEach((center, cluster) =>
      ok(distance(center, centers[cluster]) < 0.5)
    );
  }
});

Deno.test("a warm start that no longer suits the rows gives way", async () => {
  const init = await fit(blobs({ rows: 500, dims: 2, groups: 6, seed: 9 }), {
    k: 6,
  });
  const rows = blobs({ rows: 3000, dims: 2, groups: 6, spread: 0.2 }).map((
    row,
  ) => row.map((x) => x + 300));
  near(
    (await fit(rows, { init })).cost,
    (await fit(rows, { k: 6 })).cost,
    0.011,
  );
});

Deno.test("a warm start from other columns is refused", async () => {
  const init = await fit([{ x: 0 }, { x: 1 }], { k: 2 });
  await rejects(fit([{ y: 0 }, { y: 1 }], { init, columns: ["y"] }), {
    code: "INVALID_MODEL",
  });
  await rejects(fit([{ x: 0 }], { init: { centers: [[0]] } }), {
    code: "INVALID_MODEL",
  });
});

Deno.test("a penalty lets the rows choose the number of clusters", async () => {
  const rows = blobs({ rows: 2100, dims: 5, groups: 7, spread: 0.3 });
  strictEqual((await fit(rows, { penalty: 500 })).centers.length, 7);
  strictEqual((await fit(rows, { penalty: 1e9 })).centers.length, 1);
  const capped = await fit(rows, { penalty: 1e-3, k: 20, ...QUIET });
  strictEqual(capped.centers.length, 20);
  match(capped.warnings.join(), /limit of 20/);
});

Deno.test("a penalty on overlapping groups nearly reaches the least total of any k", async () => {
  const rows = blobs({ rows: 600, dims: 3, groups: 6, spread: 8 });
  for (const fixed of [undefined, [[0, 0, 0]]]) {
    const costs = [];
    for (let k = 1; k <= 24; k++) {
      costs[k] = (await fit(rows, { k, fixed, ...QUIET })).cost;
    }
    for (const aim of [3, 8, 16]) {
      const penalty = (costs[aim - 1] - costs[aim + 1]) / 2;
      const least = Math.min(...costs.flatMap((cost, k) => cost + penalty * k));
      const { cost, centers } = await fit(rows, { penalty, fixed, ...QUIET });
      const ratio = (cost + penalty * centers.length) / least;
      ok(
        ratio < 1.005,
        `${ratio} with ${centers.length} clusters, not ${aim}`,
      );
    }
  }
});

Deno.test("a limit that a penalty just reaches gives no warning", async () => {
  const rows = blobs({ rows: 2100, dims: 5, groups: 7, spread: 0.3 });
  const { centers, warnings } = await fit(rows, { penalty: 500, k: 7 });
  deepStrictEqual([centers.length, warnings], [7, []]);
});

Deno.test("a list of ks is scored from one read, with true silhouettes", async () => {
  const rows = blobs({ rows: 300, dims: 6, groups: 5 }),
    ks = [2, 3, 4, 5, 6, 7, 8];
  const { centers, kScores, cost } = await fit(rows.values(), { k: ks });
  deepStrictEqual([centers.length, kScores.map(({ k }) => k)], [5, ks]);
  const labels = nearest(rows, centers).map(({ label }) => label);
  const silhouettes = rows.map((row, i) => {
    const means = centers.map((_, cluster) => {
      const others = rows.filter((_, j) => labels[j] === cluster && j !== i);
      return sum(others.map((other) => Math.sqrt(distance(row, other)))) /
        others.length;
    });
    const own = means[labels[i]],
      next = Math.min(...means.toSpliced(labels[i], 1));
    return (next - own) / Math.max(own, next);
  });
  near(kScores[3].silhouette, sum(silhouettes) / rows.length, 1e-5);
  near(kScores[3].cost, cost);
});

Deno.test("more effort costs less, and each level reports its true cost", async () => {
  const rows = blobs({ rows: 120, dims: 2, groups: 3, spread: 8 }), costs = [];
  for (const effort of ["fast", "default", "best"]) {
    const model = await fit(rows, { k: 14, effort });
    near(model.cost, costOf(rows, model.centers));
    costs.push(model.cost);
  }
  ok(costs[0] > costs[1] && costs[1] >= costs[2] * (1 - 1e-12));
});
