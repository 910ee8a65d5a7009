import { deepStrictEqual, ok, rejects, strictEqual } from "node:assert";
import { seededNormal } from "../../bench/generate.ts";
import { fit, verify } from "../../mod.ts";
import { seededRandom } from "../../src/base/random.ts";
import { describeGap } from "../../src/base/text/gap.ts";
import { near, once, tableOf } from "../support/points.ts";

const QUIET = { workers: 0, onWarning() {} };

/** The least cost for 1 to `most` clusters, from the full table. */
function optima(rows, most) {
  const sorted = rows.toSorted((a, b) => a.x - b.x), count = rows.length;
  const table = [Array(most + 1).fill(0)];
  for (let end = 1; end <= count; end++) {
    const least = table[end] = Array(most + 1).fill(Infinity);
    for (
      let start = end - 1, mass = 0, lag = 0, cost = 0;
      start >= 0;
      start--
    ) {
      const { x, w = 1 } = sorted[start];
      const way = mass > 0 ? lag + (sorted[start + 1].x - x) : 0;
      cost += w * mass / (mass + w) * way * way;
      lag = way * mass / (mass + w);
      mass += w;
      for (let k = 1; k <= most; k++) {
        least[k] = Math.min(least[k], table[start][k - 1] + cost);
      }
    }
  }
  return table[count];
}

const SHAPES = [
  (random) => random(),
  (_, i) => i,
  (random) => Math.floor(12 * random()),
  (random) => 5e6 + random(),
  (random) => Math.exp(40 * random()),
  (random, i) => i % 17 ? 5e6 + random() : -3.4e38,
  (random, i) => [1e-6, 1, 1e30][i % 3] * (100 + random()),
  (random, i) => 1000 * (i % 7) + random(),
];

function lineOf(shape, count, seed, weigh = () => 1) {
  const random = seededRandom(seed);
  return Array.from({ length: count }, (_, i) => ({
    x: SHAPES[shape](random, i),
    w: weigh(random),
  }));
}

Deno.test("one dimension reaches the optimum, and verify proves it", async () => {
  const weighings = [() => 1, (r) => 0.1 + r(), (r) => 10 ** (16 * r() - 8)];
  for (let seed = 0; seed < 48; seed++) {
    const rows = lineOf(seed % 8, 20 + 2 * seed, seed, weighings[seed % 3]);
    const k = 1 + seed * 7 % 29, best = optima(rows, k)[k];
    const model = await fit(rows, { k, weight: "w", certify: true, ...QUIET });
    near(model.cost, best, 1e-8);
    ok(model.lowerBound <= best);
    strictEqual(describeGap(model), "optimal", `seed ${seed}`);
    const { optimal, method } = await verify(rows, model.certificate);
    deepStrictEqual([optimal, method], [true, "exact"]);
  }
});

Deno.test("weights of any magnitudes leave one dimension exact", async () => {
  for (let seed = 0; seed < 6; seed++) {
    const rows = lineOf(0, 300, seed, (random) => 10 ** (60 * random() - 30));
    const model = await fit(rows, { k: 160, weight: "w", ...QUIET });
    near(model.cost, optima(rows, 160)[160], 1e-8);
  }
});

Deno.test("evenly spaced values, where many k share a price, get every k", async () => {
  const rows = lineOf(1, 40, 0), best = optima(rows, 40);
  const ks = Array.from({ length: 40 }, (_, i) => i + 1);
  const { kScores } = await fit(rows, { k: ks, weight: "w", ...QUIET });
  deepStrictEqual(kScores.map(({ k }) => k), ks);
  for (const { k, cost } of kScores) near(cost, best[k]);
});

Deno.test("one dimension is exact with a penalty, standardize and groups", async () => {
  const rows = lineOf(0, 1200, 1), best = optima(rows, 12);
  const options = { columns: ["x"], ...QUIET }, penalty = 0.4;
  const priced = await fit(rows, { penalty, ...options });
  near(
    priced.cost + penalty * priced.centers.length,
    Math.min(...best.map((cost, k) => cost + penalty * k)),
  );
  const limited = await fit(rows, { penalty, k: 3, ...options });
  near(limited.cost, best[3]);
  strictEqual(limited.warnings.length, 1);
  const all = { k: 12, standardize: true, certify: true, ...options };
  const scaled = await fit(rows, all);
  near(scaled.cost, best[12] * scaled.scales[0] ** 2);
  ok((await verify(rows, scaled.certificate)).optimal);
  const other = lineOf(7, 100, 2);
  const both = [rows, other].flatMap((it, g) => it.map(({ x }) => ({ x, g })));
  const grouped = await fit(both, { k: 12, by: "g", ...options });
  near(grouped.cost, best[12] + optima(other, 12)[12]);
});

Deno.test("a large k is exact on any workers, and a model keeps its fields", async () => {
  const normal = seededNormal(1);
  const rows = Array.from({ length: 8_000 }, () => [normal()]);
  const model = await fit(rows, { k: 2000, certify: true, ...QUIET });
  strictEqual(model.centers.length, 2000);
  ok((await verify(rows, model.certificate)).optimal);
  const pooled = await fit(tableOf(rows), { k: 2000, workers: 2 });
  deepStrictEqual(pooled.centers, model.centers);
  const plane = await fit([[0, 0], [1, 1]], { k: 1, ...QUIET });
  for (const part of ["seconds", "primalDual"]) {
    deepStrictEqual(
      Object.keys(pooled[part]).sort(),
      Object.keys(plane[part]).sort(),
    );
  }
});

Deno.test("past memory, only few distinct values are called optimal", async () => {
  for (const [shape, optimal] of [[2, true], [0, undefined]]) {
    const rows = lineOf(shape, 5000, 3).map(({ x }) => [x]);
    const options = { k: 5, certify: true, ...QUIET };
    const held = await fit(rows, options);
    const model = await fit(once(tableOf(rows)), { ...options, memory: "4K" });
    near(model.cost, held.cost, optimal ? 1e-12 : 1e-3);
    strictEqual((await verify(rows, model.certificate)).optimal, optimal);
  }
});

Deno.test("verify refuses a false claim to be optimal", async () => {
  const rows = lineOf(0, 200, 4);
  const options = { k: 4, certify: true, ...QUIET };
  const { certificate } = await fit(rows, { columns: ["x"], ...options });
  const [term] = certificate.witness.terms;
  const withTerm = (changes) => ({
    witness: { terms: [{ ...term, ...changes }] },
  });
  const forgeries = [
    { lowerBound: certificate.lowerBound * (1 + 1e-8) },
    { lowerBound: certificate.lowerBound / 2 },
    { k: 5 },
    withTerm({ price: 10 * term.price }),
    withTerm({ centers: term.centers.map((x) => x + 0.01) }),
    withTerm({ centers: rows.map(({ x }) => x) }),
    { ...(await fit(rows, options)).certificate, optimal: true },
  ];
  for (const forgery of forgeries) {
    await rejects(verify(rows, { ...certificate, ...forgery }), {
      code: "INVALID_CERTIFICATE",
    });
  }
});
