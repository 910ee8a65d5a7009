import { deepStrictEqual, match, throws } from "node:assert";
import { assign, fit, rowsToBatches } from "../../mod.ts";

const MODEL = await fit([0, 10, 30].map((x) => ({ x })), { k: 3 });

async function labelled(rows, options) {
  const batches = ReadableStream.from(rows).pipeThrough(rowsToBatches())
    .pipeThrough(assign(MODEL, options));
  return (await Array.fromAsync(batches)).flatMap((batch) =>
    JSON.parse(JSON.stringify(batch.toArray()))
  );
}

Deno.test("nearest lists clusters in order, with null for a skipped row", async () => {
  deepStrictEqual(
    await labelled([{ x: 22 }, { x: null }, { x: 5 }], {
      nearest: 2,
      missing: "skip",
      onWarning() {},
    }),
    [
      {
        x: 22,
        cluster: 2,
        distance: 8,
        nearest_clusters: [2, 1],
        nearest_distances: [8, 12],
      },
      {
        x: null,
        cluster: null,
        distance: null,
        nearest_clusters: null,
        nearest_distances: null,
      },
      {
        x: 5,
        cluster: 0,
        distance: 5,
        nearest_clusters: [0, 1],
        nearest_distances: [5, 5],
      },
    ],
  );
});

Deno.test("nearest stops at the model's clusters, and must be a count", async () => {
  const warnings = [];
  const [row] = await labelled([{ x: 9 }], {
    nearest: 5,
    onWarning: (text) => warnings.push(text),
  });
  deepStrictEqual(row.nearest_clusters, [1, 0, 2]);
  match(warnings.join(), /all 3 clusters/);
  for (const nearest of [0, 1.5, "2", 1e6]) {
    throws(() => assign(MODEL, { nearest }), { code: "INVALID_OPTION" });
  }
});
