import { deepStrictEqual, ok, rejects, strictEqual } from "node:assert";
import { seededNormal } from "../../bench/generate.ts";
import { describeGap } from "../../src/base/text/gap.ts";
import { certify, check, records } from "../support/certificates.ts";
import { blobs, costOf, near, once, tableOf } from "../support/points.ts";

/** Normal rows with these spreads, repeated to `dims` columns. */
function cloud(count, spreads, dims = spreads.length) {
  const normal = seededNormal(7);
  return Array.from({ length: count }, () => {
    const row = spreads.map((spread) => spread * normal());
    return Array.from({ length: dims }, (_, i) => row[i % row.length]);
  });
}

async function expectProof(table, options, method, ratio, source = table) {
  const model = await certify(source, options);
  const { cost, lowerBound, certificate } = model;
  strictEqual(certificate.method, method);
  ok(lowerBound <= cost && cost <= ratio * lowerBound, `${cost / lowerBound}`);
  await check(table, certificate);
  return model;
}

Deno.test("iris is certified to within 2% for every k from 2 to 10", async () => {
  const text = Deno.readTextFileSync(
    new URL("../../fixtures/iris.csv", import.meta.url),
  );
  const rows = text.trim().split("\n").slice(1)
    .map((line) => line.split(",").slice(0, 4).map(Number));
  for (let k = 2; k <= 10; k++) {
    await expectProof(tableOf(rows), { k }, "boxes", 1.02);
  }
});

Deno.test("one center is certified exactly, far from the origin too", async () => {
  const rows = cloud(500, [1, 2, 3]).map((row) => row.map((x) => x + 1e9));
  await expectProof(tableOf(rows), { k: 1 }, "spectral", 1 + 1e-8);
});

Deno.test("the spectral bound is the sum of the small eigenvalues", async () => {
  // ±a along each of 20 axes: the eigenvalues are 2a² per copy.
  const rows = Array.from(
    { length: 400 },
    (_, j) =>
      Array.from(
        { length: 20 },
        (_, i) => i === j % 20 ? (j % 40 < 20 ? 1 : -1) * (100 + i) : 0,
      ),
  );
  const table = tableOf(rows, Float32Array), options = { k: 8, memory: "1K" };
  const { lowerBound } = await expectProof(table, options, "spectral", 2);
  let expected = 0;
  for (let i = 0; i < 13; i++) expected += 20 * (100 + i) ** 2;
  near(lowerBound, expected, 1e-8);
});

Deno.test("very wide rows add up the bounds of their bands", async () => {
  const table = tableOf(cloud(20, [1, 2, 3], 1_030));
  const model = await expectProof(table, { k: 1 }, "spectral", 1 + 1e-5);
  strictEqual(model.certificate.witness.terms.length, 2);
});

Deno.test("a sorted stream that is read once is certified on a grid", async () => {
  const rows = cloud(150_000, [1, 1]).sort((a, b) => a[0] - b[0]);
  const table = tableOf(rows),
    options = { k: 6, memory: "64K", effort: "fast" };
  await expectProof(table, options, "grid", 1.2, once(table));
});

Deno.test("bounds on a few wide axes and on the rest add up", async () => {
  const table = tableOf(cloud(300, [30, 30, ...Array(18).fill(2)]));
  await expectProof(table, { k: 12 }, "boxes+rows", 1.2);
  await expectProof(table, { k: 4, memory: "1K" }, "grid+spectral", 1.2);
});

Deno.test("many rows with heavy tails are shared between parts", async () => {
  const normal = seededNormal(2);
  const rows = cloud(3_000, [1, 1, 1], 18).map((row) => {
    const size = Math.exp(2 * normal());
    return row.map((x) => size * x);
  });
  const options = { k: 10, effort: "fast" };
  const { certificate } = await expectProof(
    tableOf(rows),
    options,
    "rows",
    2.1,
  );
  ok(certificate.witness.terms[0].parts[0].copies.some((ways) => ways > 1));
});

Deno.test("a certificate is the same for any number of workers", async () => {
  for (const dims of [2, 40]) {
    const table = tableOf(blobs({ rows: 1_500, dims, groups: 5, spread: 6 }));
    const results = [];
    for (const workers of [0, 1, 3]) {
      const model = await certify(table, { k: 9, effort: "fast", workers });
      results.push([model.centers, model.certificate]);
    }
    deepStrictEqual(results[1], results[0]);
    deepStrictEqual(results[2], results[0]);
  }
});

Deno.test("the duals improve centers, and never make them worse", async () => {
  let improved = 0;
  for (let seed = 1; seed <= 5; seed++) {
    const rows = blobs({ rows: 300, dims: 2, groups: 3, spread: 5, seed });
    const options = { k: 20, effort: "fast" };
    const plain = await certify(tableOf(rows), { ...options, certify: false });
    const { cost, centers } = await certify(tableOf(rows), options);
    near(cost, costOf(rows, centers));
    ok(cost <= plain.cost);
    if (cost < plain.cost) improved++;
  }
  ok(improved > 0);
});

Deno.test("with a penalty or a list, the bound is for the k that was chosen", async () => {
  const table = tableOf(blobs({ rows: 200, dims: 2, groups: 4, spread: 0.2 }));
  for (const options of [{ penalty: 20 }, { k: [2, 3, 4, 5] }]) {
    const model = await expectProof(table, options, "boxes", 1.02);
    strictEqual(model.certificate.k, model.centers.length);
  }
});

Deno.test("rows that k centers cover exactly have the bound 0", async () => {
  const source = records([[1, 1], [1, 1], [4, 5]]);
  const model = await certify(source, { k: 3 });
  strictEqual(describeGap(model), "the best possible");
  strictEqual((await check(source, model.certificate)).method, "none");
});

Deno.test("an abort stops the search for a bound", async () => {
  for (const workers of [0, 2]) {
    const controller = new AbortController();
    const stopped = certify(tableOf(cloud(3_000, [1, 1])), {
      k: 30,
      workers,
      signal: controller.signal,
      onProgress({ stage, fraction }) {
        if (stage !== "certify" || fraction !== 0) return;
        setTimeout(() => controller.abort(new Error("enough")));
      },
    });
    await rejects(stopped, /enough/);
  }
});

Deno.test("describeGap() rounds against the model", () => {
  const say = (cost, lowerBound) => describeGap({ cost, lowerBound });
  strictEqual(say(101.71, 100), "at most 1.8% above the best possible");
  strictEqual(say(100.0001, 100), "at most 0.01% above the best possible");
  strictEqual(say(201, 100), "at most 2.1 times the best possible");
  strictEqual(say(1, 0), "no useful bound on the best possible was proven");
  strictEqual(say(1, null), "not certified");
});
