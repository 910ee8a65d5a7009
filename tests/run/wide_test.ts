// Rows of 64 dimensions or more, which are solved as codes.
import { deepStrictEqual, match, ok, strictEqual } from "node:assert";
import { assign, fit, summarize } from "../../mod.ts";
import { seededRandom } from "../../src/base/random.ts";
import { sum } from "../../src/base/sums.ts";
import { blobs, near, once, QUIET, tableOf } from "../support/points.ts";

const DIMS = 70, K = 80;
const OPTIONS = { k: K, workers: 0, ...QUIET };
/** Groups that overlap in no row, yet hold most of the cost within their cells. */
const ROWS = blobs({ rows: 6000, dims: DIMS, groups: K, spread: 6 });
const TABLE = tableOf(ROWS, Float32Array);
const SIXTH = Math.floor(4 * DIMS * ROWS.length / 6 + 300_000);

/** The cost of the groups that made the rows. */
function plantedCost(rows, groups) {
  let cost = 0;
  for (let group = 0; group < groups; group++) {
    const members = rows.filter((_, i) => i % groups === group);
    for (let d = 0; d < rows[0].length; d++) {
      const mean = sum(members.map((row) => row[d])) / members.length;
      cost += sum(members.map((row) => (row[d] - mean) ** 2));
    }
  }
  return cost;
}

async function labelsOf(table, model) {
  const clusters = [], squares = [];
  for await (
    const batch of ReadableStream.from(table.batches).pipeThrough(
      assign(model, { workers: 0 }),
    )
  ) {
    for (const cluster of batch.getChild("cluster")) clusters.push(cluster);
    for (const distance of batch.getChild("distance")) {
      squares.push(distance ** 2);
    }
  }
  const counts = model.centers.map(() => 0);
  for (const cluster of clusters) counts[cluster]++;
  return { counts, cost: sum(squares) };
}

const PLANTED = plantedCost(ROWS, K);

Deno.test("wide rows get their planted groups, at an exact cost", async () => {
  const model = await fit(TABLE, OPTIONS),
    { counts, cost } = await labelsOf(TABLE, model);
  ok(model.cost <= PLANTED * (1 + 1e-6), `${model.cost} > ${PLANTED}`);
  near(model.cost, cost);
  deepStrictEqual(model.counts, counts);
  ok(model.primalDual.steps > 0 && model.primalDual.dims < DIMS);
  const fast = await fit(TABLE, { ...OPTIONS, effort: "fast" });
  strictEqual(fast.centers.length, K);
  ok(fast.cost < 1.05 * PLANTED);
});

Deno.test("workers and batch boundaries change nothing for wide rows", async () => {
  const cut = Array.from(
    { length: 7 },
    (_, i) => TABLE.slice(900 * i, 900 * (i + 1)).batches[0],
  );
  for (const more of [{ k: 200 }, { memory: SIXTH, metric: "cosine" }]) {
    const options = { ...OPTIONS, effort: "fast", ...more };
    const alone = await fit(once(TABLE), options);
    const shared = await fit(once({ batches: cut }), {
      ...options,
      workers: 2,
    });
    deepStrictEqual([shared.centers, shared.counts, shared.cost], [
      alone.centers,
      alone.counts,
      alone.cost,
    ]);
  }
});

Deno.test("one pass fits a sample, and bounds the cost of all rows", async () => {
  const sorted = ROWS.map((row, i) => ({ row, group: i % K })).sort((a, b) =>
    a.group - b.group
  ).map(({ row }) => row);
  for (const table of [TABLE, tableOf(sorted, Float32Array)]) {
    const model = await fit(once(table), { ...OPTIONS, memory: SIXTH });
    const { cost, counts } = await labelsOf(table, model);
    deepStrictEqual([model.costIsExact, model.refinedOn], [false, "summary"]);
    ok(
      cost < 1.02 * PLANTED && cost <= model.cost * (1 + 1e-12),
      `${cost}, ${model.cost}`,
    );
    strictEqual(sum(model.counts), ROWS.length);
    deepStrictEqual(model.weights, model.counts);
    near(sum(model.costs), model.cost);
    ok(
      model.counts.every((count, c) =>
        Math.abs(count - counts[c]) < 0.3 * counts[c]
      ),
    );
  }
  const again = await fit(TABLE, { ...OPTIONS, memory: SIXTH });
  deepStrictEqual([again.costIsExact, again.refinedOn], [true, "reread"]);
  ok(again.cost < 1.005 * PLANTED);
});

Deno.test("a few far rows at the end of a wide stream get their own center", async () => {
  const bulk = blobs({ rows: 20_000, dims: DIMS, groups: 1 });
  for (const far of [300, -3.4e38]) {
    const table = tableOf([...bulk, ...Array(3).fill(Array(DIMS).fill(far))]);
    const model = await fit(once(table), {
      ...OPTIONS,
      memory: "600K",
      effort: "fast",
    });
    strictEqual(
      model.counts[
        model.centers.findIndex(([x]) => Math.abs(x / far - 1) < 0.01)
      ],
      3,
    );
    ok((await labelsOf(table, model)).cost < DIMS * bulk.length);
  }
});

Deno.test("where codes are too coarse, wide rows are solved as they are", async () => {
  const tight = blobs({ rows: 4000, dims: DIMS, groups: K, spread: 1e-3 });
  ok(
    (await fit(tableOf(tight), OPTIONS)).cost <=
      plantedCost(tight, K) * (1 + 1e-6),
  );
  const far = await fit(tableOf([...ROWS, Array(DIMS).fill(1e30)]), {
    ...OPTIONS,
    k: K + 1,
  });
  ok(far.cost <= PLANTED * (1 + 1e-6));
  match(far.warnings[0], /no-data/);
  for (const distinct of [1, 30, K]) {
    const repeated = Array.from({ length: 4000 }, (_, i) => ROWS[i % distinct]);
    const model = await fit(tableOf(repeated), OPTIONS);
    deepStrictEqual([model.centers.length, model.cost], [distinct, 0]);
  }
});

Deno.test("an offset or a scale leaves the clusters of wide rows as they are", async () => {
  for (const [scale, offset] of [[1e-30, 0], [1e30, 0], [1, 5e6]]) {
    const moved = tableOf(
      ROWS.map((row) => row.map((x) => scale * x + offset)),
    );
    near((await fit(moved, OPTIONS)).cost, scale * scale * PLANTED, 1e-6);
  }
});

Deno.test("weights count on wide rows, in memory and past it", async () => {
  const random = seededRandom(5);
  const rows = ROWS.map((v, i) => ({ v, w: i % K < 4 ? 1e4 : 1 + random() }));
  const options = { ...OPTIONS, weight: "w" };
  const nearHeavy = ({ centers }) =>
    centers.filter((center) =>
      ROWS.slice(0, 4).some((row) =>
        sum(row.map((x, d) => (x - center[d]) ** 2)) < 100 * DIMS
      )
    ).length;
  const kept = await fit(rows, options),
    passed = await fit(rows.values(), { ...options, memory: SIXTH });
  // Nearly all of the weight is in four groups, so nearly all centers are.
  for (const model of [kept, passed]) {
    ok(nearHeavy(model) > 0.7 * K);
    near(sum(model.weights), sum(rows.map(({ w }) => w)));
  }
});

Deno.test("under cosine, wide centers have length 1 and beat free ones made so", async () => {
  const random = seededRandom(2);
  const unit = (row) => row.map((x) => x / Math.hypot(...row));
  const rows = ROWS.map((row, i) =>
    unit(row.map((x) => x + (i % 3) * 25 * (random() - 0.5)))
  );
  const table = tableOf(rows), options = { ...OPTIONS, k: 200 };
  const model = await fit(table, { ...options, metric: "cosine" }),
    free = await fit(table, options);
  for (const center of model.centers) near(Math.hypot(...center), 1);
  near(model.cost, (await labelsOf(table, model)).cost);
  ok(
    model.cost <
      (await labelsOf(table, { ...model, centers: free.centers.map(unit) }))
        .cost,
  );
});

Deno.test("wide rows work with every other way to fit", async () => {
  const model = await fit(TABLE, OPTIONS);
  const warm = await fit(TABLE, { init: model, workers: 0, ...QUIET });
  deepStrictEqual(warm.counts, model.counts);
  const ways = [{ k: [K / 2, K] }, { k: 200, penalty: 1e5 }, {
    standardize: true,
  }, { certify: true, effort: "fast" }];
  for (const way of ways) {
    const other = await fit(TABLE, { ...OPTIONS, ...way });
    strictEqual(other.centers.length, K);
    near(other.cost, (await labelsOf(TABLE, other)).cost);
    ok((other.lowerBound ?? 0) <= other.cost);
  }
});

Deno.test("summaries of wide rows bound the cost, and lose nothing of repeated rows", async () => {
  const halves = [TABLE.slice(0, 3000), TABLE.slice(3000)];
  const summaries = await Promise.all(
    halves.map((half) => summarize(half, OPTIONS)),
  );
  const model = await fit(summaries, OPTIONS),
    { cost } = await labelsOf(TABLE, model);
  ok(cost < 1.02 * PLANTED && cost <= model.cost * (1 + 1e-12));
  const repeated = tableOf(
    Array.from({ length: 4000 }, (_, i) => ROWS[i % 900]),
  );
  const whole = await summarize(repeated, OPTIONS);
  deepStrictEqual([whole.numRows, sum(whole.getChild("scatter").toArray())], [
    900,
    0,
  ]);
});

Deno.test("wide rows that are flat or repeated are solved from their summary", async () => {
  const random = seededRandom(7);
  const flat = Array.from({ length: 4000 }, () => {
    const [a, b] = [random(), random()];
    return ROWS[0].map((x, d) => a * x + b * ROWS[1][d]);
  });
  const repeated = flat.map(() => ROWS[Math.floor(400 * random())]);
  const cellsFor = async (rows) =>
    (await fit(tableOf(rows), OPTIONS)).primalDual.cells;
  deepStrictEqual([await cellsFor(flat), await cellsFor(repeated)], [
    16 * K,
    400,
  ]);
  ok(await cellsFor(ROWS) < 8 * K);
});
