import { ok, strictEqual } from "node:assert";
import { loadBestKnown, loadDataset, toTable } from "../../bench/data.ts";
import { optimalCosts } from "../../examples/paper/exhaustive.ts";
import {
  certify,
  check,
  records,
  smallInstances,
} from "../support/certificates.ts";
import * as fc from "npm:fast-check@5.0.1";

const RUNS = Number(Deno.env.get("CERTIFY_RUNS") ?? 100);

/** Compares every bound with the exhaustive optimum, and has it verified. */
async function compareWithOptimum(instances, options, copies = 1) {
  const methods = new Set();
  const property = fc.asyncProperty(instances, async ({ rows, weights, k }) => {
    const source = Array(copies).fill(records(rows, weights)).flat();
    const { lowerBound, scales, certificate } = await certify(source, {
      k,
      weight: "w",
      effort: "fast",
      ...options,
    });
    const scaled = rows.map((row) => row.map((x, i) => x * (scales?.[i] ?? 1)));
    const optimum = copies * (optimalCosts(scaled, weights)[k - 1] ?? 0);
    ok(lowerBound >= 0 && lowerBound <= optimum, `${lowerBound} > ${optimum}`);
    if (copies === 1 && !scales) {
      ok(2.1 * lowerBound >= optimum, `${lowerBound} is far below ${optimum}`);
    }
    strictEqual((await check(source, certificate)).lowerBound, lowerBound);
    certificate.method.split("+").forEach((name) => methods.add(name));
  });
  await fc.assert(property, { seed: 5, numRuns: RUNS, endOnFailure: true });
  return methods;
}

Deno.test("no bound exceeds the optimum in 1 to 6 dimensions", async () => {
  const methods = await compareWithOptimum(smallInstances(1, 6), {});
  ok(methods.has("boxes") && methods.has("spectral"));
});

Deno.test("no bound exceeds the optimum in high dimension", async () => {
  ok((await compareWithOptimum(smallInstances(17, 24), {})).has("rows"));
});

Deno.test("no bound exceeds the optimum of standardized rows", async () => {
  await compareWithOptimum(smallInstances(1, 4), { standardize: true });
});

Deno.test("no one-pass bound exceeds the optimum", async () => {
  for (const standardize of [false, true]) {
    const options = { memory: "1K", standardize };
    const methods = await compareWithOptimum(smallInstances(1, 7), options, 20);
    ok(methods.has("grid") && methods.has("spectral"));
  }
});

Deno.test("no bound exceeds a published cost", async () => {
  for (const { dataset, k, cost } of loadBestKnown()) {
    const table = toTable(await loadDataset(dataset));
    const { lowerBound } = await certify(table, { k, effort: "fast" });
    const name = `${dataset}, k = ${k}: ${lowerBound} against ${cost}`;
    ok(lowerBound <= cost && 2.1 * lowerBound >= cost, name);
  }
});
