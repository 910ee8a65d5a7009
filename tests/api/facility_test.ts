import { deepStrictEqual, ok, rejects, strictEqual } from "node:assert";
import {
  earlierConstants,
  refinedConstants,
} from "../../examples/paper/constants.ts";
import { optimalCosts } from "../../examples/paper/exhaustive.ts";
import { pentagonGap } from "../../examples/paper/pentagons.ts";
import { worstRatios } from "../../examples/paper/ratios.ts";
import { locateFacilities } from "../../mod.ts";
import { serve } from "../../src/stages/facility/inequality.ts";
import { smallInstances } from "../support/certificates.ts";
import { blobs, costOf, near } from "../support/points.ts";
import * as fc from "npm:fast-check@5.0.1";

Deno.test("two pairs open their midpoints, as on paper", async () => {
  const found = await locateFacilities([[0], [2], [20], [22]], {
    price: 6,
    candidates: [[1], [11], [21]],
  });
  deepStrictEqual(found.centers, [[1], [21]]);
  deepStrictEqual(found.labels, [0, 0, 1, 1]);
  deepStrictEqual(found.alphas, [4, 4, 4, 4]);
  deepStrictEqual([found.cost, found.total, found.lowerBound], [4, 16, null]);
  near(found.dual, 16);
  near(found.worstRatio, 1, 1e-8);
});

Deno.test("multisets of s rows prove dual / (1 + 1/s) for free centers", async () => {
  for (const [multisets, candidates] of [[2, 14], [3, 34]]) {
    const found = await locateFacilities([[0], [2], [20], [22]], {
      price: 6,
      candidates: { multisets },
    });
    strictEqual(found.candidates, candidates);
    near(found.lowerBound, 16 / (1 + 1 / multisets));
  }
});

Deno.test("the inequality holds, and no bound exceeds the optimum", async () => {
  const property = fc.asyncProperty(
    smallInstances(1, 6),
    fc.integer({ min: 1, max: 3 }),
    fc.constantFrom(undefined, 2.01, 2.3146, 3, Infinity),
    fc.constantFrom(1e-6, 0.01, 0.1, 1, 50),
    async ({ rows, weights }, multisets, delta, share) => {
      const costs = optimalCosts(rows, weights), price = share * costs[0] || 1;
      const options = { price, weights, delta, candidates: { multisets } };
      const found = await locateFacilities(rows, options);
      const totals = costs.map((cost, fewer) => cost + price * (fewer + 1));
      ok(found.holds && found.worstRatio <= found.rho);
      ok(found.lowerBound <= Math.min(...totals));
      ok(found.lowerBound <= found.dual / (1 + 1 / multisets));
      near(found.cost, costOf(rows, found.centers, weights));
      ok(found.dual <= found.total && found.total <= found.rho * found.dual);
    },
  );
  await fc.assert(property, { seed: 2, numRuns: 300, endOnFailure: true });
});

Deno.test("a broken inequality is reported", () => {
  const { inequality } = serve([[0]], [[4]], Float64Array.of(1), Infinity);
  strictEqual(inequality.holds, false);
  near(inequality.worstRatio, 16, 1e-8);
});

Deno.test("facilities are the same for any number of workers", async () => {
  const rows = blobs({ rows: 600, dims: 3, groups: 6 });
  deepStrictEqual(
    await locateFacilities(rows, { price: 40, workers: 2 }),
    await locateFacilities(rows, { price: 40, workers: 0 }),
  );
});

Deno.test("a bad call names its cause", async () => {
  const rows = [[0, 0], [1, 1]],
    many = blobs({ rows: 200, dims: 1, groups: 1 });
  const cases = [
    [[], {}, "NO_ROWS", /one or more/],
    [[{ x: 1 }], {}, "INVALID_SOURCE", /lists of/],
    [[[0, 0], [1]], {}, "INVALID_VALUE", /Row 1/],
    [[[0, NaN]], {}, "INVALID_VALUE", /Row 0/],
    [rows, { price: 0 }, "INVALID_OPTION", /price/],
    [rows, { delta: 2 }, "INVALID_OPTION", /delta/],
    [rows, { lambda: 2 }, "INVALID_OPTION", /lambda/],
    [rows, { weights: [1] }, "INVALID_OPTION", /number of weights/],
    [rows, { weights: [1, -1] }, "INVALID_WEIGHT", /Row 1/],
    [rows, { candidates: [] }, "INVALID_OPTION", /candidates/],
    [rows, { candidates: [[1]] }, "INVALID_VALUE", /Candidate 0/],
    [many, { candidates: { multisets: 3 } }, "LIMIT_EXCEEDED", /multisets/],
  ];
  for (const [given, options, code, message] of cases) {
    await rejects(locateFacilities(given, { price: 1, ...options }), {
      code,
      message,
    });
  }
});

Deno.test("the paper's constants solve their equations", () => {
  near(refinedConstants().rho, 6.1290237344, 1e-10);
  near(earlierConstants().rho, 6.357, 1e-4);
});

Deno.test("a crafted instance reaches ρ, and none exceeds it", async () => {
  for (const delta of [2.1777, 2.3146, Infinity]) {
    const { rho, random, crafted, holds } = await worstRatios(delta, 50);
    ok(holds && random > 1 && random <= rho);
    near(crafted, rho, 1e-5);
  }
});

Deno.test("two pentagons have the paper's integrality gap", async () => {
  const { relaxed, optimum } = await pentagonGap();
  near(relaxed, 5 / 2, 1e-7);
  near(optimum, (16 + Math.sqrt(5)) / 6);
});
