import { deepStrictEqual, ok, strictEqual, throws } from "node:assert";
import { fit, project, rowsToBatches } from "../../mod.ts";
import { columnOf, through, uniform } from "../support/batches.ts";

async function projectRows(rows, options) {
  return through(await through(rows, rowsToBatches()), project(options));
}

const vectors = (batches, name = "projected") =>
  columnOf(batches, name).map((vector) => vector && [...vector]);

Deno.test("project() keeps its map for a seed in every release", async () => {
  const rows = [[1, 10, 100, 1000, 10000, 100000]];
  deepStrictEqual(vectors(await projectRows(rows, { dims: 4 })), [[
    54545.5,
    54454.5,
    -45445.5,
    44554.5,
  ]]);
  deepStrictEqual(vectors(await projectRows(rows, { dims: 4, seed: 7 })), [[
    54555.5,
    55544.5,
    44445.5,
    54545.5,
  ]]);
});

Deno.test("project() keeps distances, whatever the batches", async () => {
  const next = uniform();
  const rows = Array.from(
    { length: 300 },
    () => Array.from({ length: 600 }, next),
  );
  const [whole] = await through(rows, rowsToBatches());
  const images = vectors(await through([whole], project({ dims: 128 })));
  const pieces = [whole.slice(0, 3), whole.slice(3, 3), whole.slice(3)];
  deepStrictEqual(
    vectors(await through(pieces, project({ dims: 128 }))),
    images,
  );
  const gap = (list, i) =>
    Math.hypot(...list[i].map((x, j) => x - list[i + 1][j]));
  const ratios = rows.slice(1).map((_, i) => gap(images, i) / gap(rows, i));
  // A ratio has a standard deviation of 1 / √(2 · 128), about 0.06.
  ok(ratios.every((ratio) => Math.abs(ratio - 1) < 0.3));
  ok(Math.abs(ratios.reduce((a, b) => a + b) / ratios.length - 1) < 0.02);
});

Deno.test("project() passes other columns on, and gives null for a gap", async () => {
  const rows = [
    { projected: "a", x: 1, v: [2, 3], w: 5 },
    { projected: "b", x: null, v: [2, 3], w: 6 },
  ];
  const out = await projectRows(rows, { dims: 4, columns: ["v", "x"] });
  deepStrictEqual(out[0].schema.names, ["projected", "w", "projected_"]);
  deepStrictEqual(vectors(out, "projected_"), [[2, 3, 1, 0], null]);
  deepStrictEqual(
    vectors(await projectRows(rows, { dims: 2 }), "projected_")[1],
    null,
  );
  const options = { k: 1, weight: "w", missing: "skip", onWarning() {} };
  strictEqual((await fit(out, options)).skippedRows, 1);
});

Deno.test("project() refuses bad options at once", () => {
  for (
    const options of [undefined, {}, { dims: 0 }, { dims: 2, columns: [] }, {
      dims: 2,
      k: 1,
    }]
  ) {
    throws(() => project(options), { code: "INVALID_OPTION" });
  }
});
