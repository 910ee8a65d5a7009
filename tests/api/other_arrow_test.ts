// The crossing to a caller's own copy of apache-arrow, whose classes refuse ours.
import { deepStrictEqual, strictEqual } from "node:assert";
import { createRequire } from "node:module";
import * as arrow17 from "npm:apache-arrow@17.0.0";
import * as arrow21 from "npm:apache-arrow@21.0.0";
import * as ours from "npm:apache-arrow@21.2.0";
import { assign, kmeans, readModel, writeBatches } from "../../mod.ts";
import { label, modelOf } from "../support/batches.ts";

const MODEL = modelOf(["x"], [[0], [10]]);

// The CommonJS build has classes of its own.
const required = createRequire(
  import.meta.resolve("npm:apache-arrow@21.2.0/package.json"),
)("./Arrow.node.js");

const COPIES = {
  "17.0.0": arrow17,
  "21.0.0": arrow21,
  "a second 21.2.0": required,
};

const rowsOf = (table) => JSON.parse(JSON.stringify(table.toArray()));

function tableIn(arrow) {
  const { vectorFromArray: vector } = arrow;
  return new arrow.Table({
    x: vector([1, 9, 2]),
    tag: vector(["a", null, "b"]),
    when: vector([1700000000123, null, 5], new arrow.TimestampMillisecond()),
    list: vector([[1], [2, 3], [4]]),
    text: vector(
      ["a", "more than twelve bytes", null],
      new (arrow.Utf8View ?? arrow.Utf8)(),
    ),
  });
}

for (const [name, arrow] of Object.entries(COPIES)) {
  Deno.test(`batches cross to and from apache-arrow ${name}`, async () => {
    strictEqual(arrow.Table === ours.Table, false);
    const table = tableIn(arrow), [whole] = table.batches;
    const slices = [whole.slice(0, 1), whole.slice(1)];
    const across = (transform) =>
      arrow.tableFromIPC(
        ReadableStream.from(slices).pipeThrough(transform)
          .pipeThrough(writeBatches({ format: "arrow-stream" })),
      );
    const expected = rowsOf(table)
      .map((row, i) => ({ ...row, cluster: i % 2, distance: [1, 1, 2][i] }));
    deepStrictEqual(rowsOf(await across(assign(MODEL))), expected);
    deepStrictEqual(
      rowsOf(new ours.Table(await label(slices, MODEL))),
      expected,
    );
    const centers = await across(kmeans({ k: 2, columns: ["x"] }));
    deepStrictEqual((await readModel(centers)).centers, [[1.5], [9]]);
  });
}
