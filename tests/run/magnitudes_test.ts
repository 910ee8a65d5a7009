// Far rows that get clusters of their own must not change the cost of the rest.
import { deepStrictEqual, match, ok, strictEqual } from "node:assert";
import * as fc from "npm:fast-check@5.0.1";
import { fit, summarize, verify } from "../../mod.ts";
import { seededRandom } from "../../src/base/random.ts";

const QUIET = { workers: 0, onWarning() {} };

/** Groups so far apart that every sound search finds them. */
function groups(count, dims, k, seed) {
  const random = seededRandom(seed);
  return Array.from(
    { length: count },
    (_, i) =>
      Array.from(
        { length: dims },
        (_, d) => 30 * (((i % k) * (d + 1)) % (k + d)) + random(),
      ),
  );
}

const farValue = fc.tuple(
  fc.constantFrom(-3.4, 1, 9.97),
  fc.integer({ min: 8, max: 99 }),
)
  .map(([digits, power]) => digits * 10 ** power);

const mixes = fc.record({
  seed: fc.nat(1000),
  count: fc.constantFrom(30, 400, 4000),
  dims: fc.constantFrom(1, 2, 5, 12, 40),
  k: fc.integer({ min: 1, max: 9 }),
  far: fc.uniqueArray(farValue, { minLength: 1, maxLength: 5 }),
  copies: fc.constantFrom(1, 3, 500),
  fillsRow: fc.boolean(),
  effort: fc.constantFrom("fast", "default"),
  memory: fc.constantFrom("1G", "1K"),
});

function withFarRows(rows, { far, copies, fillsRow, seed }) {
  const all = [...rows], random = seededRandom(seed + 1);
  for (const value of far) {
    const row = rows[0].map((x, d) => fillsRow || d === 0 ? value : x);
    for (let i = 0; i < copies; i++) all.splice(random() * all.length, 0, row);
  }
  return all;
}

Deno.test("far rows leave the clusters of the rest as they are", () =>
  fc.assert(
    fc.asyncProperty(mixes, async (mix) => {
      const { count, dims, k, seed, effort, memory, far } = mix;
      const rows = groups(count, dims, k, seed),
        options = { effort, memory, seed, ...QUIET };
      const alone = await fit(rows, { k, ...options });
      const mixed = await fit(withFarRows(rows, mix), {
        k: k + far.length,
        ...options,
      });
      strictEqual(mixed.centers.length, k + far.length);
      ok(
        mixed.cost <= alone.cost * (1 + 1e-9),
        `${mixed.cost} > ${alone.cost}`,
      );
    }),
    { numRuns: 40, seed: 1 },
  ));

Deno.test("far rows do not weaken the search where it is hard", async () => {
  const random = seededRandom(3);
  for (
    const [count, dims, k] of [[1500, 2, 20], [8000, 3, 30], [3000, 20, 12]]
  ) {
    const rows = Array.from(
      { length: count },
      () => Array.from({ length: dims }, () => random() ** 3),
    );
    const alone = await fit(rows, { k, ...QUIET });
    for (const [far, copies] of [[[-3.4e38], 1], [[1e30, -1e99], count]]) {
      const all = withFarRows(rows, { far, copies, fillsRow: true, seed: 0 });
      const { cost } = await fit(all, { k: k + far.length, ...QUIET });
      ok(cost < 1.01 * alone.cost, `${cost} > ${alone.cost}`);
    }
  }
});

Deno.test("a far group with a spread of its own is still split well", async () => {
  const near = groups(600, 2, 3, 0);
  const far = groups(600, 2, 4, 1).map((row) =>
    row.map((x) => 1e40 * (x + 1e3))
  );
  const alone = await fit(far, { k: 4, ...QUIET });
  const mixed = await fit([...near, ...far], { k: 5, ...QUIET });
  ok(mixed.cost <= alone.cost * (1 + 1e-9));
});

Deno.test("far rows pass through summaries, penalties and certificates", async () => {
  const rows = groups(300, 2, 3, 0), all = [...rows, [-3.4e38, -3.4e38]];
  const { cost } = await fit(rows, { k: 3, ...QUIET });
  const certified = await fit(all, { k: 4, certify: true, ...QUIET });
  const models = [
    certified,
    await fit(await summarize(all, { k: 4, ...QUIET }), { k: 4, ...QUIET }),
    await fit(all, { penalty: 100, ...QUIET }),
  ];
  for (const model of models) ok(Math.abs(model.cost / cost - 1) < 1e-9);
  ok((await verify(all, certified.certificate)).lowerBound <= cost);
});

Deno.test("a no-data value gets a warning, and honest large values none", async () => {
  const warningsFor = async (...extra) =>
    (await fit([...groups(50, 2, 2, 0), ...extra], { k: 3, ...QUIET }))
      .warnings;
  const [float] = await warningsFor([1, -3.4e38]);
  match(
    float,
    /^1 row holds .* no-data value, such as -3.4e\+38 in element 1 /,
  );
  match(
    (await warningsFor([-9999, 1], [-9999, 2]))[0],
    /^2 rows hold .* -9999/,
  );
  deepStrictEqual(await warningsFor([9999, 9999], [5000, 5000]), []);
  const masses = [[0], [2e29], [3e30], [4e31]];
  deepStrictEqual((await fit(masses, { k: 2, ...QUIET })).warnings, []);
});

Deno.test("a range of k under cosine scores the cost that the model reports", async () => {
  const rows = groups(90, 6, 3, 0).map((row, i) => row.with(i % 6, 40));
  const model = await fit(rows, { k: [2], metric: "cosine", ...QUIET });
  ok(model.kScores[0].cost >= model.cost * (1 - 1e-12));
  ok(model.kScores[0].cost < model.cost * 1.01);
});
