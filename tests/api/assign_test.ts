import {
  deepStrictEqual,
  match,
  ok,
  rejects,
  strictEqual,
  throws,
} from "node:assert";
import { assign, createPool, fit, rowsToBatches } from "../../mod.ts";
import { batchOf } from "../../src/formats/arrow/build_columns.ts";
import {
  columnOf,
  label,
  modelOf,
  through,
  uniform,
} from "../support/batches.ts";
import { refuses } from "../support/inputs.ts";
import * as arrow from "npm:apache-arrow@21.2.0";

const { tableFromArrays } = arrow;
const MODEL = modelOf(["x", "y"], [[0, 0], [10, 0]]);
const quiet = { onWarning() {} };

Deno.test("assign() finds features by name, and copies no column", async () => {
  const { batches } = tableFromArrays({
    y: Int8Array.of(4, 0),
    name: ["a", "b"],
    x: Float32Array.of(3, 9),
  });
  batches[0].schema.metadata.set("owner", "me");
  const [batch] = await label(batches, MODEL);
  deepStrictEqual(batch.toArray().map((row) => ({ ...row })), [
    { y: 4, name: "a", x: 3, cluster: 0, distance: 5 },
    { y: 0, name: "b", x: 9, cluster: 1, distance: 1 },
  ]);
  strictEqual(batch.data.children[1], batches[0].data.children[1]);
  strictEqual(batch.schema.metadata.get("owner"), "me");
});

Deno.test("clashing and repeated names lose nothing", async () => {
  const column = (values) => arrow.vectorFromArray(values).data[0];
  const input = batchOf([
    ["x", column([9])],
    ["y", column([0])],
    ["cluster", column([7])],
    ["cluster_", column([8])],
    ["cluster_", column([true])],
  ]);
  const warnings = [];
  const onWarning = (message) => warnings.push(message);
  const [batch] = await label([input, input], MODEL, { onWarning });
  strictEqual(
    batch.schema.fields.join(", "),
    "x: Float64, y: Float64, cluster: Float64, cluster_: Float64, " +
      "cluster_: Bool, cluster__: Int32, distance: Float64",
  );
  deepStrictEqual(
    batch.schema.fields.map((_, i) => batch.getChildAt(i).get(0)),
    [9, 0, 7, 8, true, 1, 1],
  );
  strictEqual(warnings.length, 1);
});

Deno.test("a missing value is an error, or null when skipped", async () => {
  const x = Array.from(
    { length: 9000 },
    (_, i) => i % 7 === 3 ? null : i % 2 * 10,
  );
  const y = x.map((_, i) => i === 8999 ? Infinity : i);
  const { batches } = tableFromArrays({ x, y });
  await refuses(label(batches, MODEL), "MISSING_VALUE", /row 4 .* "x"/);
  const warnings = [];
  const onWarning = (message) => warnings.push(message);
  const out = await label(batches, { ...MODEL, skippedRows: 1 }, { onWarning });
  const orNull = (value) => (_, i) =>
    x[i] === null || i === 8999 ? null : value(i);
  deepStrictEqual(columnOf(out, "cluster"), x.map(orNull((i) => i % 2)));
  deepStrictEqual(columnOf(out, "distance"), x.map(orNull((i) => i)));
  deepStrictEqual(warnings, [
    'Left 1,287 rows with a missing value in "x" (1,286), "y" (1) without a cluster',
  ]);
  const none = await label([batches[0].slice(3, 4)], MODEL, {
    missing: "skip",
  });
  deepStrictEqual(columnOf(none, "cluster"), [null]);
});

function gridTable(rows, dims, levels, Type) {
  const next = uniform(dims);
  const column = (i) => [
    `c${i}`,
    Type.from(
      { length: rows },
      () => (1 + Math.floor(next() * levels)) * (1 + i % 2),
    ),
  ];
  return tableFromArrays(
    Object.fromEntries(Array.from({ length: dims }, (_, i) => column(i))),
  );
}

Deno.test("labels agree with the fit's counts and cost, in every space", async () => {
  const shapes = [[1, 9, 4], [2, 5, 7], [2, 40, 500], [8, 2, 20], [40, 2, 12]];
  const spaces = [{}, { standardize: true }, { metric: "cosine" }, {
    memory: "2K",
  }];
  for (const [dims, levels, k] of shapes) {
    for (const [i, space] of spaces.entries()) {
      const table = gridTable(
        3000,
        dims,
        levels,
        i % 2 ? Float64Array : Float32Array,
      );
      const model = await fit(table, {
        k,
        effort: "fast",
        workers: 0,
        ...space,
        ...quiet,
      });
      const [whole] = table.batches;
      const out = await label([
        whole.slice(0, 1),
        whole.slice(1, 1001),
        whole.slice(1001),
      ], model);
      const counts = model.counts.map(() => 0);
      for (const cluster of columnOf(out, "cluster")) counts[cluster]++;
      deepStrictEqual(counts, model.counts);
      const cost = columnOf(out, "distance").reduce((sum, d) => sum + d * d, 0);
      ok(Math.abs(cost - model.cost) <= 1e-9 * model.cost + 1e-20);
    }
  }
});

Deno.test("an exact tie goes to the lowest cluster, in every search", async () => {
  for (const [dims, k] of [[1, 4], [1, 400], [12, 40]]) {
    const names = Array.from({ length: dims }, (_, i) => `c${i}`);
    const centers = Array.from(
      { length: k },
      (_, c) => names.map(() => 2 * (k - c)),
    );
    const between = Float32Array.from(
      { length: k - 1 },
      (_, c) => 2 * (k - c) - 1,
    );
    const { batches } = tableFromArrays(
      Object.fromEntries(names.map((name) => [name, between])),
    );
    const out = await label(batches, modelOf(names, centers));
    deepStrictEqual(columnOf(out, "cluster"), [...between.keys()]);
  }
});

Deno.test("workers give the labels of one thread, over several blocks", async () => {
  const next = uniform();
  const random = () => Float32Array.from({ length: 450_000 }, next);
  const table = tableFromArrays({ x: random(), y: random() });
  const model = modelOf(
    ["x", "y"],
    Array.from({ length: 9 }, () => [next(), next()]),
  );
  using pool = createPool({ workers: 2 });
  const [alone] = await label(table.batches, model, { workers: 0 });
  const [shared] = await label(table.batches, model, { pool });
  for (const name of ["cluster", "distance"]) {
    deepStrictEqual(
      shared.getChild(name).toArray(),
      alone.getChild(name).toArray(),
    );
  }
  const { x, y, cluster } = alone.get(449_999);
  const distances = model.centers.map(([a, b]) => Math.hypot(x - a, y - b));
  strictEqual(cluster, distances.indexOf(Math.min(...distances)));
});

Deno.test("rows of weight 0 are labelled, though a fit does not count them", async () => {
  const table = tableFromArrays({ x: [0, 9, 8], w: [1, 1, 0] });
  const model = await fit(table, { k: 2, weight: "w", ...quiet });
  deepStrictEqual(model.counts, [1, 1]);
  deepStrictEqual(columnOf(await label(table.batches, model), "cluster"), [
    0,
    1,
    1,
  ]);
});

Deno.test("batches of another apache-arrow come out usable", async () => {
  const old = await import("npm:apache-arrow@17.0.0");
  const table = old.tableFromArrays({
    x: [1, 9, 2],
    y: [0, 0, 0],
    tag: ["a", null, "b"],
    when: [new Date(5), new Date(6), null],
    nested: [{ list: [1] }, { list: [2, 3] }, { list: [4] }],
  });
  const [whole] = table.batches;
  const out = await label([whole.slice(0, 1), whole.slice(1)], MODEL);
  const read = arrow.tableFromIPC(
    arrow.tableToIPC(new arrow.Table(out), "file"),
  );
  const rows = JSON.parse(JSON.stringify(table.toArray()));
  deepStrictEqual(
    JSON.parse(JSON.stringify(read.toArray())),
    rows.map((row, i) => ({ ...row, cluster: i % 2, distance: [1, 1, 2][i] })),
  );
});

Deno.test("assign() reads no further than its reader asks, and cancels its source", async () => {
  const [batch] = tableFromArrays({ x: [1], y: [1] }).batches;
  const cancelled = Promise.withResolvers();
  let pulls = 0;
  const source = new ReadableStream({
    pull: (stream) => void (pulls++, stream.enqueue(batch.slice(0, pulls % 2))),
    cancel: cancelled.resolve,
  });
  const reader = source.pipeThrough(assign(MODEL, { workers: 1 })).getReader();
  strictEqual((await reader.read()).value.numRows, 1);
  strictEqual((await reader.read()).value.numCols, 4);
  await reader.cancel("enough");
  strictEqual(await cancelled.promise, "enough");
  ok(pulls <= 5, String(pulls));
});

Deno.test("assign() refuses what it cannot measure", async () => {
  throws(() => assign({}), { code: "INVALID_MODEL" });
  for (
    const options of [null, { k: 1 }, { missing: "x" }, { workers: -1 }, {
      pool: {},
    }]
  ) {
    throws(() => assign(MODEL, options), { code: "INVALID_OPTION" });
  }
  const batches = (rows) => through(rows, rowsToBatches());
  await refuses(
    label(await batches([{ x: 1 }]), MODEL),
    "UNKNOWN_COLUMN",
    /"y"/,
  );
  await refuses(
    label([{ x: 1, y: 1 }], MODEL),
    "INVALID_SOURCE",
    /rowsToBatches/,
  );
  await refuses(
    label(await batches([{ x: 1, y: [1] }]), MODEL),
    "UNSUPPORTED_INPUT",
    /Give it one number/,
  );
  const vectors = await fit([[0, 0], [1, 1]], { k: 1 });
  await refuses(
    label(await batches([[1, 2, 3]]), vectors),
    "INVALID_VALUE",
    /3 values, not 2/,
  );
  const cosine = { ...MODEL, metric: "cosine" };
  await rejects(label(await batches([{ x: 0, y: 0 }]), cosine), (error) => {
    match(error.message, /no direction/);
    return true;
  });
});
