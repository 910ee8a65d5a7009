import {
  deepStrictEqual,
  match,
  ok,
  rejects,
  strictEqual,
  throws,
} from "node:assert";
import * as arrow from "npm:apache-arrow@21.2.0";
import {
  assign,
  fit,
  kmeans,
  project,
  readModel,
  rowsToBatches,
  summarize,
  writeBatches,
} from "../../mod.ts";
import { through, uniform } from "../support/batches.ts";
import { decode } from "../support/cli.ts";
import { concat, readFile, refuses, tempFolder } from "../support/inputs.ts";
import { label } from "../support/labelling.ts";

const TYPED = ["arrow", "arrow-stream", "parquet"];
const FORMATS = [...TYPED, "csv", "json"];
const ROWS = [{ x: 0 }, { x: 2 }, { x: 9 }];

const batchOf = (columns) => new arrow.Table(columns).batches[0];
const numbers = (...x) => arrow.tableFromArrays({ x }).batches[0];

async function written(batches, format) {
  return concat(...await through(batches, writeBatches({ format })));
}

const text = async (batches, format) => decode(await written(batches, format));

/** The rows of a file as the command reads them, with labels from column x. */
async function rowsIn(bytes) {
  using folder = tempFolder();
  Deno.writeFileSync(`${folder.path}/in`, bytes);
  const path = await label([`${folder.path}/in`], `${folder.path}/out.json`);
  return Deno.readTextFileSync(path).trim().split("\n").map((line) => {
    const { cluster: _, distance: __, ...row } = JSON.parse(line);
    return row;
  });
}

Deno.test("writeBatches() writes text that keeps every value", async () => {
  const item = new arrow.Field("item", new arrow.Float32(), true);
  const batch = batchOf({
    x: arrow.vectorFromArray([0.1, null, -0, NaN, 1e21], new arrow.Float64()),
    n: arrow.vectorFromArray([-1, 2, null, 4, 5], new arrow.Int8()),
    v: arrow.vectorFromArray(
      [[0.5, null], [0.1], null, [], [-Infinity, NaN]],
      new arrow.List(item),
    ),
    s: arrow.vectorFromArray(["=1", "a,b", "é", null, ""], new arrow.Utf8()),
  });
  strictEqual(
    await text([batch], "csv"),
    `x,n,v,s\n0.1,-1,"[0.5,null]",'=1\n,2,[0.10000000149011612],"a,b"\n` +
      `-0.0,,,é\nNaN,4,[],\n1e+21,5,"[-1e999,null]",\n`,
  );
  strictEqual(
    await text([batch.slice(1, 4)], "json"),
    `{"x":null,"n":2,"v":[0.10000000149011612],"s":"a,b"}\n` +
      `{"x":-0.0,"n":null,"v":null,"s":"é"}\n{"x":null,"n":4,"v":[],"s":null}\n`,
  );
  strictEqual(await text([numbers(1, null)], "csv"), 'x\n1\n""\n');
});

Deno.test("slices of every layout are written as the rows they hold", async () => {
  const listOf = (type) => new arrow.List(new arrow.Field("item", type, true));
  const rows = Array.from({ length: 21 }, (_, i) => ({
    x: i,
    flag: i % 5 ? i % 3 === 0 : null,
    view: i % 4 ? `more than twelve bytes ${i}` : null,
    views: i % 6 ? [`a${i}`, null] : null,
    flags: [i % 2 === 0, i % 7 === 0],
    pair: { y: i % 2 ? i : null },
    nothing: null,
  }));
  const types = {
    x: new arrow.Float64(),
    flag: new arrow.Bool(),
    view: new arrow.Utf8View(),
    views: listOf(new arrow.Utf8View()),
    flags: listOf(new arrow.Bool()),
    pair: new arrow.Struct([new arrow.Field("y", new arrow.Int32(), true)]),
    nothing: new arrow.Null(),
  };
  const whole = batchOf(Object.fromEntries(
    Object.entries(types).map(([name, type]) => [
      name,
      arrow.vectorFromArray(rows.map((row) => row[name]), type),
    ]),
  ));
  const slices = [[0, 3], [3, 3], [3, 16], [16, 21]].map((it) =>
    whole.slice(...it)
  );
  for (const format of [...TYPED, "json"]) {
    deepStrictEqual(await rowsIn(await written(slices, format)), rows, format);
  }
});

Deno.test("batches may each bring a dictionary of their own", async () => {
  const parts = [["a", "b"], ["c", null, "a"], ["b"], ["d", "c"]].map((tags) =>
    tags.map((tag) => ({ x: 1, tag, inner: { tag: `${tag}!` } }))
  );
  const batches = parts.map((rows) => arrow.tableFromJSON(rows).batches[0]);
  for (const format of TYPED) {
    const bytes = await written([...batches, batches[0]], format);
    deepStrictEqual(await rowsIn(bytes), [...parts.flat(), ...parts[0]]);
  }
  const file = arrow.tableFromIPC(await written(batches, "arrow"));
  deepStrictEqual([...file.getChild("tag").data[0].dictionary], [..."abcd"]);
});

Deno.test("a shared dictionary is written once, and keys never overflow", async () => {
  const coded = (prefix) =>
    batchOf({
      tag: arrow.vectorFromArray(
        Array.from({ length: 100 }, (_, i) => `${prefix}${i}`),
        new arrow.Dictionary(new arrow.Utf8(), new arrow.Int8()),
      ),
    });
  const first = coded("first");
  const stream = await text(
    [first.slice(0, 50), first.slice(50)],
    "arrow-stream",
  );
  strictEqual(stream.split("first99").length, 2);
  await refuses(
    written([first, coded("next")], "arrow"),
    "SCHEMA_CHANGED",
    /arrow-stream/,
  );
});

Deno.test("input without rows gives a file without rows", async () => {
  const empty = numbers(1).slice(0, 0);
  strictEqual(await text([], "csv"), "");
  strictEqual(await text([empty], "csv"), "x\n");
  strictEqual(await text([empty], "json"), "");
  for (const format of ["arrow", "arrow-stream"]) {
    const none = arrow.tableFromIPC(await written([], format));
    deepStrictEqual([none.numRows, none.numCols], [0, 0]);
    const table = arrow.tableFromIPC(await written([empty], format));
    strictEqual(table.schema.fields.join(), "x: Float64");
  }
  match(await text([], "parquet"), /^PAR1.+PAR1$/s);
  const placeholder = batchOf({ x: arrow.vectorFromArray([null]) }).slice(0, 0);
  for (const format of FORMATS) {
    const bytes = await written([placeholder, numbers(7)], format);
    deepStrictEqual((await readFile(bytes)).rows, [[7]]);
  }
});

Deno.test("centers stay a model, unless they are labelled or projected", async () => {
  const centers = await through([numbers(0, 2, 9)], kmeans({ k: 2 }));
  for (const format of TYPED) {
    const model = await readModel(await written(centers, format));
    deepStrictEqual(model, await readModel(centers));
    for (
      const transform of [
        assign(model, { onWarning() {} }),
        project({ dims: 1, columns: ["x"] }),
      ]
    ) {
      const bytes = await written(await through(centers, transform), format);
      await refuses(
        readModel(bytes),
        "INVALID_MODEL",
        /lacks a model's schema/,
      );
    }
  }
});

Deno.test("a summary stays one, and shares its file with no other", async () => {
  const summary = await summarize(ROWS, { k: 4 });
  const other = await summarize([{ x: 5 }], { k: 4 });
  for (const format of ["arrow", "arrow-stream"]) {
    const table = arrow.tableFromIPC(await written([summary], format));
    deepStrictEqual((await fit(table, { k: 2 })).centers, [[1], [9]]);
    await refuses(
      written([summary, other], format),
      "SCHEMA_CHANGED",
      /summarize/,
    );
  }
});

Deno.test("a large batch is written as its reader asks, in chunks to keep", async () => {
  const next = uniform(), x = new Float64Array(60_000).map(next);
  const stream = writeBatches({ format: "csv" });
  const writer = stream.writable.getWriter(),
    reader = stream.readable.getReader();
  let isWritten = false;
  writer.write(arrow.tableFromArrays({ x }).batches[0]).then(() =>
    isWritten = true
  );
  writer.close();
  const chunks = [(await reader.read()).value];
  await new Promise((resolve) => setTimeout(resolve));
  ok(!isWritten);
  for (let read; !(read = await reader.read()).done;) chunks.push(read.value);
  ok(chunks.every((chunk) => chunk.buffer.byteLength === chunk.length));
  strictEqual(decode(concat(...chunks)), `x\n${x.join("\n")}\n`);
});

Deno.test("cancelling and failing reach the other end", async () => {
  for (const format of FORMATS) {
    const cancelled = Promise.withResolvers();
    await new ReadableStream({
      pull: (stream) => stream.enqueue(numbers(1)),
      cancel: cancelled.resolve,
    }).pipeThrough(writeBatches({ format })).cancel("enough");
    strictEqual(await cancelled.promise, "enough");

    const failure = new Error("lost");
    const failing = function* () {
      yield numbers(1);
      throw failure;
    };
    await rejects(written(failing(), format), (error) => error === failure);
  }
});

Deno.test("writeBatches() refuses bad options at once, and bad input", async () => {
  for (
    const options of [undefined, "csv", {}, { format: "xlsx" }, {
      format: "csv",
      k: 1,
    }]
  ) {
    throws(() => writeBatches(options), { code: "INVALID_OPTION" });
  }
  const named = await through([{ y: "a" }], rowsToBatches());
  for (const format of FORMATS) {
    await refuses(written(ROWS, format), "INVALID_SOURCE", /rowsToBatches/);
    await refuses(
      written([numbers(1), ...named], format),
      "SCHEMA_CHANGED",
      /"y"/,
    );
  }
});
