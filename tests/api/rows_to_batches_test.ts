import { deepStrictEqual, match, strictEqual, throws } from "node:assert";
import {
  rowsToBatches,
  type RowsToBatchesOptions,
} from "../../src/api/rows_to_batches.ts";
import { Table } from "../../src/base/deps/arrow.ts";
import { readSource, refuses } from "../support/inputs.ts";

function toBatches(rows: object[], options?: RowsToBatchesOptions) {
  return ReadableStream.from(rows).pipeThrough(rowsToBatches(options));
}

async function toColumns(rows: object[], options?: RowsToBatchesOptions) {
  const table = new Table(await Array.fromAsync(toBatches(rows, options)));
  return Object.fromEntries(
    table.schema.fields.map(({ name }) => [name, [...table.getChild(name)!]]),
  );
}

Deno.test("arrays, records and objects give the same batches", async () => {
  const inputs = [
    [["\ufeffx", "city"], ["1,5", "Ulm"], [""], ["NA", "Pau"]],
    [{ x: " 1.5", city: "Ulm" }, { x: "", city: "" }, { x: "", city: "Pau" }],
    [{ "\ufeffx": "1.5", city: "Ulm" }, { "\ufeffx": "", city: "Pau" }],
    [{ x: 1.5, city: "Ulm" }, { city: "Pau" }],
  ];
  for (const rows of inputs) {
    deepStrictEqual(await toColumns(rows), {
      x: [1.5, null],
      city: ["Ulm", "Pau"],
    });
  }
});

Deno.test("long input comes out in several batches, in order", async () => {
  const rows = Array.from({ length: 3000 }, (_, i) => ({ v: [i, -i - 1] }));
  const batches = await Array.fromAsync(toBatches(rows));
  strictEqual(batches.length, 2);
  deepStrictEqual((await readSource(batches)).rows, rows.map(({ v }) => v));
  deepStrictEqual(await Array.fromAsync(toBatches([])), []);
});

Deno.test("a row index is still left out after the conversion", async () => {
  const batches = toBatches([["", "x"], ["0", "5"], ["1", "7"]]);
  deepStrictEqual((await readSource(batches)).rows, [[5], [7]]);
});

Deno.test("the options settle what the rows leave open", async () => {
  const rows = [["zip", "1"], ["01234", "1,234"], ["N1", "2"]];
  const options = { columns: ["1"], header: 1, decimal: "," } as const;
  deepStrictEqual(await toColumns(rows, options), {
    zip: ["01234", "N1"],
    1: [1.234, 2],
  });
  for (const wrong of [{ header: 0 }, { decimal: ";" }, { colums: [] }]) {
    const code = "INVALID_OPTION";
    throws(() => rowsToBatches(wrong as RowsToBatchesOptions), { code });
  }
});

Deno.test("nothing is dropped in silence", async () => {
  const start = Array.from({ length: 1000 }, () => ({ a: "1", b: "" }));
  await refuses(
    toColumns([...start, { a: "oops" }]),
    "INVALID_VALUE",
    /row 1001/,
  );
  await refuses(toColumns([...start, { a: 1, b: 2 }]), "SCHEMA_CHANGED", /"b"/);
  await refuses(
    toColumns([...start, { a: 1, c: "x" }]),
    "SCHEMA_CHANGED",
    /"c"/,
  );
  const ragged = [["a", "b"], ["1", "2"], ["3"], ["4", "5"]];
  await refuses(toColumns(ragged), "MALFORMED_INPUT", /Row 3/);
});

Deno.test("codes keep their spelling, and still count as numbers", async () => {
  const rows = [
    ["zip", "key", "x"],
    ["00501", "9007199254740993", "0.5"],
    ["10001", "2", "0"],
  ];
  deepStrictEqual(await toColumns(rows), {
    zip: ["00501", "10001"],
    key: ["9007199254740993", "2"],
    x: [0.5, 0],
  });
  const { rows: read } = await readSource(toBatches(rows));
  deepStrictEqual(read, [[501, 2 ** 53, 0.5], [10001, 2, 0]]);
  deepStrictEqual((await toColumns(rows, { columns: ["zip"] })).zip, [
    501,
    10001,
  ]);
});

Deno.test("a code that comes after the schema was fixed gets a warning", async () => {
  const rows = [...Array(1000).fill({ zip: "10001" }), { zip: "00501" }];
  const warnings: string[] = [];
  await toColumns(rows, { onWarning: (message) => warnings.push(message) });
  match(warnings.join(), /"00501" in row 1001 .*columns/);
});
