import { deepStrictEqual, match, ok, rejects, strictEqual } from "node:assert";
import { MAX_DIMS } from "../../src/base/limits.ts";
import type { Source } from "../../src/base/types/source.ts";
import { toChunkSource } from "../../src/formats/source.ts";
import { readChunks, readSource, refuses } from "../support/inputs.ts";
import * as older from "npm:apache-arrow@17.0.0";
import * as arrow from "npm:apache-arrow@21.2.0";

const table = arrow.tableFromArrays({
  x: Float64Array.of(1, 2),
  name: ["a", "b"],
  y: Int16Array.of(3, 4),
});
const [batch] = table.batches;
const ROWS = [[1, 3], [2, 4]];

function tableOf(values: unknown[], type: arrow.DataType) {
  return new arrow.Table({ v: arrow.vectorFromArray(values, type) });
}

const item = new arrow.Field("item", new arrow.Float32(), true);

function open(source: Source, signal = new AbortController().signal) {
  const chunks = toChunkSource(source).open({ signal, warn() {} });
  return chunks[Symbol.asyncIterator]();
}

Deno.test("every kind of source gives the same rows", async () => {
  async function* batches() {
    yield* table.batches;
  }
  const sources: [Source, canReopen: boolean][] = [
    [table, true],
    [batch, true],
    [[batch.slice(0, 1), batch.slice(1, 1), batch.slice(1, 2)], true],
    [batches, true],
    [() => Promise.resolve(table), true],
    [batches(), false],
    [ReadableStream.from([batch]), false],
    [table.batches.values(), false],
    [ROWS, true],
    [ROWS.map((row) => Uint8Array.from(row)), true],
    [[{ x: 1, y: 3n, at: new Date(0) }, { y: "4", x: 2 }], true],
    [[["x", "y"], ["1", "3"], [2, 4]], true],
    [older.tableFromArrays({ x: [1, 2], y: Int8Array.of(3, 4) }), true],
    [older.tableFromIPC(arrow.tableToIPC(table)).batches, true],
  ];
  for (const [source, canReopen] of sources) {
    const chunks = toChunkSource(source);
    strictEqual(chunks.canReopen, canReopen);
    deepStrictEqual((await readChunks(chunks)).rows, ROWS);
    if (canReopen) deepStrictEqual((await readChunks(chunks)).rows, ROWS);
  }
});

Deno.test("plain Arrow columns are handed over without a copy", async () => {
  const vectors = tableOf([[1, 2], [3, 4]], new arrow.FixedSizeList(2, item));
  const { value } = await open(batch).next();
  strictEqual(value.values[0].buffer, batch.data.children[0].values.buffer);
  const { value: chunk } = await open(vectors).next();
  const stored = vectors.data[0].children[0].children[0].values;
  strictEqual(chunk.values[0].buffer, stored.buffer);
  strictEqual(chunk.layout.fitsFloat32, true);
});

Deno.test("nulls are NaN in every slice, and buffers stay unchanged", async () => {
  const values = Array.from({ length: 30 }, (_, i) => i % 4 === 1 ? null : i);
  const pairs = values.map((x) => x === null ? null : [x, x]);
  const tables = [
    tableOf(values, new arrow.Float64()),
    tableOf(values, new arrow.Float16()),
    tableOf(values, new arrow.Uint8()),
    tableOf(values.map((x) => x === null ? x : BigInt(x)), new arrow.Int64()),
    tableOf(
      values,
      new arrow.Dictionary(new arrow.Float32(), new arrow.Int8()),
    ),
    tableOf(pairs, new arrow.FixedSizeList(2, item)),
    tableOf(pairs, new arrow.List(item)),
  ];
  for (const whole of tables) {
    const before = arrow.tableToIPC(whole);
    for (const start of [0, 1, 11]) {
      const { rows } = await readSource(whole.slice(start, 27));
      const expected = values.slice(start, 27).map((x) => x ?? NaN);
      deepStrictEqual(rows.map((row) => row.at(-1)), expected);
    }
    deepStrictEqual(arrow.tableToIPC(whole), before);
  }
});

Deno.test("a vector's length is learnt after a batch of nulls", async () => {
  const lists = tableOf([null, [1, 2]], new arrow.List(item));
  const { rows } = await readSource([lists.slice(0, 1), lists.slice(1)]);
  deepStrictEqual(rows, [[NaN, NaN], [1, 2]]);
  await refuses(readSource(lists.slice(0, 1)), "MISSING_VALUE", /nulls/);
});

Deno.test("a ragged or oversized vector is an error", async () => {
  const ragged = [[1, 2], [3, 4], [5]];
  for (const source of [ragged, tableOf(ragged, new arrow.List(item))]) {
    await refuses(readSource(source), "INVALID_VALUE", /row 3 .*not 2/);
  }
  const huge = [new Float32Array(MAX_DIMS + 1)];
  await refuses(readSource(huge), "LIMIT_EXCEEDED", /65537/);
});

Deno.test("a schema that changes is an error", async () => {
  const other = arrow.tableFromArrays({ x: [1], name: ["a"], y: [3] });
  const source = [batch, other.batches[0]];
  await refuses(readSource(source), "SCHEMA_CHANGED", /row 3 .*Int16.*Float64/);
});

Deno.test("a producer may refill one buffer for every row", async () => {
  function* rows() {
    const row = new Float64Array(1);
    for (row[0] = 0; row[0] < 3; row[0]++) yield row;
  }
  deepStrictEqual((await readSource(rows())).rows, [[0], [1], [2]]);
});

Deno.test("columns are chosen by name, in order, with a weight", async () => {
  const chosen = await readSource(table, { columns: ["y", "x"] });
  deepStrictEqual(chosen.rows, [[3, 1], [4, 2]]);
  const { rows, weights, layout } = await readSource(table, { weight: "y" });
  deepStrictEqual([rows, weights], [[[1], [2]], [3, 4]]);
  deepStrictEqual(layout?.ignoredColumns, ["name"]);
  const decomposed = await readSource([{ "e\u0301": 1 }], { columns: ["é"] });
  deepStrictEqual(decomposed.rows, [[1]]);
});

Deno.test("a column that cannot be used is named", async () => {
  const misspelt = readSource(table, { columns: ["z"] });
  await refuses(misspelt, "UNKNOWN_COLUMN", /"z".*"x", "name", "y"/);
  const text = readSource(table, { weight: "name" });
  await refuses(text, "UNSUPPORTED_INPUT", /"name".*Utf8/);
  await refuses(readSource(table.select(["name"])), "NO_FEATURES", /"name"/);
});

Deno.test("surprising columns get a warning", async () => {
  const rows = Array.from({ length: 30 }, (_, i) => ({
    userId: i * 7,
    n: i + 100,
    valid: i % 3,
    mass: `${i} kg`,
    note: i < 3 ? "5" : "fine",
  }));
  const { warnings } = await readSource(rows);
  deepStrictEqual(
    warnings.map((warning) => /"(\w+)"/.exec(warning)?.[1]),
    ["mass", "note", "userId", "n"],
  );
  const twins = await readSource([["a", "a"], ["1", "2"]]);
  deepStrictEqual([twins.names, twins.rows], [["a", "a_2"], [[1, 2]]]);
  match(twins.warnings.join(), /Several columns/);
});

Deno.test("what is not a source of rows is refused", async () => {
  const bytes = new Blob(["a,b\n1,2\n"]).stream();
  const wrong = ["a.csv", null, { x: [1] }, [1, 2], new Uint8Array(8), bytes, [
    batch,
    [1],
  ]];
  for (const source of wrong) {
    await refuses(
      readSource(source as Source),
      "INVALID_SOURCE",
      /^(The source (is|holds|mixes)|Row 1 of the input is) /,
    );
  }
});

Deno.test("a source's own error passes through unchanged", async () => {
  const failure = new Error("disk on fire");
  async function* failing() {
    yield batch;
    throw failure;
  }
  const reject = () => Promise.reject(failure);
  for (const source of [failing, ReadableStream.from(failing()), reject]) {
    await rejects(readSource(source), (error) => error === failure);
  }
});

const tick = () => new Promise((resolve) => setTimeout(resolve));

/** Sources that never yield, and count how often they were cancelled. */
function stalledSources() {
  const state = { cancelled: 0 };
  const cancel = () => void state.cancelled++;
  const iterator = { next: () => new Promise<never>(() => {}), return: cancel };
  const iterable = { [Symbol.asyncIterator]: () => iterator };
  const sources = [new ReadableStream({ cancel }), iterable] as Source[];
  return { state, sources };
}

Deno.test("return() cancels a stalled source", async () => {
  const { state, sources } = stalledSources();
  for (const source of sources) {
    const chunks = open(source);
    const pending = chunks.next();
    await tick();
    await chunks.return?.();
    ok((await pending).done);
  }
  strictEqual(state.cancelled, 2);
});

Deno.test("return() cancels a source that was never read", async () => {
  const { state, sources } = stalledSources();
  for (const source of sources) await open(source).return?.();
  strictEqual(state.cancelled, 2);
});

Deno.test("the signal cancels a stalled source", async () => {
  const { state, sources } = stalledSources();
  for (const source of [...sources, () => new Promise<never>(() => {})]) {
    const controller = new AbortController();
    const pending = open(source, controller.signal).next();
    await tick();
    controller.abort("enough");
    await rejects(pending, (reason) => reason === "enough");
  }
  strictEqual(state.cancelled, 2);
});

Deno.test("a refused source is cancelled", async () => {
  let isCancelled = false;
  const source = new ReadableStream({
    pull: (controller) => controller.enqueue(batch),
    cancel: () => void (isCancelled = true),
  });
  await refuses(readSource(source, { weight: "z" }), "UNKNOWN_COLUMN", /"z"/);
  ok(isCancelled);
});
