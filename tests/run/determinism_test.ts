import { deepStrictEqual, notDeepStrictEqual, strictEqual } from "node:assert";
import { fit, kmeans } from "../../mod.ts";
import { seededRandom } from "../../src/base/random.ts";
import { blobs, once, QUIET, tableOf } from "../support/points.ts";

const outcome = ({ centers, counts, cost, primalDual }) => ({
  centers,
  counts,
  cost,
  primalDual,
});

function* recut(table, longest) {
  const random = seededRandom(longest), [batch] = table.batches;
  for (let start = 0; start < batch.numRows;) {
    const end = Math.min(batch.numRows, start + Math.floor(random() * longest));
    yield batch.slice(start, end);
    start = end;
  }
}

const CASES = {
  "few rows": [{ rows: 500, dims: 3 }, { k: 9 }],
  "several blocks": [{ rows: 150_000, dims: 2 }, { k: 70 }],
  "one pass": [{ rows: 300_000, dims: 3 }, { k: 20, memory: "1M" }],
  "projected, in batches": [{ rows: 70_000, dims: 40 }, {
    k: 24,
    effort: "fast",
  }],
  "rescanned among near centers": [{ rows: 11_000, dims: 32 }, { k: 320 }],
  "standardized": [{ rows: 70_000, dims: 7 }, { k: 12, standardize: true }],
};

for (const [name, [shape, options]] of Object.entries(CASES)) {
  Deno.test(`workers and batch boundaries change nothing: ${name}`, async () => {
    const table = tableOf(blobs({ ...shape, groups: 30, spread: 4 }));
    const expected = outcome(
      await fit(once(table), { ...options, workers: 0 }),
    );
    for (const [workers, longest] of [[1, 200_000], [2, 97], [5, 9_000]]) {
      const model = await fit(recut(table, longest), { ...options, workers });
      strictEqual(model.workers, workers);
      deepStrictEqual(outcome(model), expected);
    }
  });
}

Deno.test("workers change nothing when the source is read again", async () => {
  const table = tableOf(
    blobs({ rows: 200_000, dims: 3, groups: 30, spread: 4 }),
  );
  const options = { k: 20, memory: "1M" };
  const expected = await fit(table, { ...options, workers: 0 });
  strictEqual(expected.refinedOn, "reread");
  const model = await fit(() => recut(table, 9_000), {
    ...options,
    workers: 5,
  });
  deepStrictEqual(outcome(model), outcome(expected));
});

Deno.test("another seed takes another course", async () => {
  const rows = blobs({ rows: 4000, dims: 40, groups: 5, spread: 30 });
  const [a, b] = await Promise.all(
    [0, 1].map((seed) => fit(rows, { k: 30, seed })),
  );
  notDeepStrictEqual(a.centers, b.centers);
});

Deno.test("kmeans() emits one batch, with the centers that fit() finds", async () => {
  const table = tableOf(blobs({ rows: 5000, dims: 4, groups: 6 }));
  const { centers, counts } = await fit(table, { k: 6, ...QUIET });
  const stream = ReadableStream.from(recut(table, 700)).pipeThrough(
    kmeans({ k: 6, ...QUIET }),
  );
  const [batch, ...more] = await Array.fromAsync(stream);
  strictEqual(more.length, 0);
  deepStrictEqual(batch.schema.names, [
    "cluster",
    "features",
    "count",
    "weight",
    "cost",
  ]);
  deepStrictEqual(
    Array.from(batch.getChild("features"), (center) => [...center]),
    centers,
  );
  deepStrictEqual(Array.from(batch.getChild("count"), Number), counts);
});
