import { deepStrictEqual, match, ok, strictEqual, throws } from "node:assert";
import { existsSync, readdirSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { Table, tableFromArrays, tableToIPC } from "npm:apache-arrow@21.2.0";
import {
  assign,
  fit,
  kmeans,
  label,
  readBatches,
  readModel,
  summarize,
  verify,
} from "../../mod.ts";
import { arrowCells } from "../../src/formats/arrow/arrow_cells.ts";
import { inputFrames } from "../../src/io/inputs.ts";
import { IRIS } from "../support/cli.ts";
import {
  readPaths,
  readSource,
  refuses,
  sharedDataTest,
  tempFolder,
} from "../support/inputs.ts";

const quiet = { onWarning() {} };
const all = (source, options = {}) =>
  Array.fromAsync(readBatches(source, { ...quiet, ...options }));
const text = (content) => new Blob([content]);
const lines = (count, line) =>
  Array.from({ length: count }, (_, i) => line(i)).join("\n") + "\n";
const typesOf = ([batch]) =>
  batch.schema.fields.map((it) => `${it.name}: ${it.type}`);
const recordsOf = (batches) =>
  JSON.parse(JSON.stringify(new Table(batches).toArray()));

Deno.test("columns of text formats get the types of their values", async () => {
  const csv = await all(text("zip;x;ok;note\n00501;1,5;yes;a\n10001;;no;\n"));
  deepStrictEqual(typesOf(csv), [
    "zip: Utf8",
    "x: Float64",
    "ok: Utf8",
    "note: Utf8",
  ]);
  deepStrictEqual(recordsOf(csv), [
    { zip: "00501", x: 1.5, ok: "yes", note: "a" },
    { zip: "10001", x: null, ok: "no", note: "" },
  ]);
  const json = await all(
    text('{"v":[1,2],"ok":true,"at":{"x":1}}\n{"v":[3]}\n'),
  );
  deepStrictEqual(typesOf(json), ["v: List<Float64>", "ok: Bool", "at: Utf8"]);
  deepStrictEqual(recordsOf(json), [
    { v: [1, 2], ok: true, at: '{"x":1}' },
    { v: [3], ok: null, at: null },
  ]);
});

Deno.test("the options settle what would be detected", async () => {
  const options = {
    delimiter: "|",
    decimal: ",",
    header: "none",
    text: ["x2"],
  };
  deepStrictEqual(recordsOf(await all(text("1,5|7\n"), options)), [{
    x1: 1.5,
    x2: "7",
  }]);
  const model = await fit(readBatches(text("1,5|7\n"), options), { k: 1 });
  deepStrictEqual(model.columns, ["x1"]);
  await refuses(all(text("a\n1\n"), { text: ["b"] }), "UNKNOWN_COLUMN", /"b"/);
});

Deno.test("a header alone gives one empty batch, and no bytes give none", async () => {
  const batches = await all(text("a,b\n"));
  deepStrictEqual(batches.map((it) => [it.numRows, it.numCols]), [[0, 2]]);
  deepStrictEqual(await all(new Uint8Array()), []);
});

Deno.test("a value that breaks its column's type late is named, with a remedy that works", async () => {
  const file = text(
    lines(3000, (i) => `{"x":${i % 7},"grade":${i < 2500 ? 1 : '"n.d."'}}`),
  );
  await refuses(
    all(file),
    "INVALID_VALUE",
    /^Line 2501 .*"n.d.".*"grade".* text option/,
  );
  strictEqual(new Table(await all(file, { text: ["grade"] })).numRows, 3000);
  strictEqual(
    (await fit(readBatches(file), { k: 2, columns: ["x"] })).rows,
    3000,
  );
  const early = await all(text("x,grade\n1,1\n2,1\n3,n.d.\n"));
  strictEqual((await fit(early, { k: 1, columns: ["x"] })).rows, 3);
  await refuses(fit(early, { k: 1 }), "INVALID_VALUE", /"n.d."/);
});

Deno.test("what the first rows did not show is never lost in silence", async () => {
  const warningsOf = async (late) => {
    const warnings = [], onWarning = (message) => warnings.push(message);
    const file = lines(1500, (i) => i < 1200 ? '{"a":"1","b":null}' : late);
    await all(text(file), { onWarning });
    return warnings.join("\n");
  };
  match(await warningsOf('{"a":"007"}'), /^A code in line 1201 .*"a"[^\n]*$/);
  match(
    await warningsOf('{"a":"1","b":2}'),
    /^Column "b" is kept as text[^\n]*$/,
  );
  await refuses(
    warningsOf('{"c":2}'),
    "SCHEMA_CHANGED",
    /^Column "c" first appears/,
  );
});

Deno.test("several files share the first one's schema", async () => {
  const ints = tableToIPC(
    tableFromArrays({ y: Int32Array.of(4), x: Int32Array.of(3) }),
  );
  deepStrictEqual(
    recordsOf(await all([text("x,y\n1,2\n"), ints, text("x\n5\n")])),
    [
      { x: 1, y: 2 },
      { x: 3, y: 4 },
      { x: 5, y: null },
    ],
  );
  await refuses(
    all([ints, text("y,x\n1.5,2\n")]),
    "SCHEMA_CHANGED",
    /"y" is a number in the blob, but Int32/,
  );
});

Deno.test("batches stay whole after later ones are read", async () => {
  const parts = [1, 2, 3, 4].map((x) =>
    tableFromArrays({ x: Float64Array.of(x) })
  );
  const batches = await all(
    tableToIPC(parts[0].concat(...parts.slice(1)), "stream"),
  );
  deepStrictEqual(batches.map((it) => it.get(0).x), [1, 2, 3, 4]);
});

Deno.test("a folder gives its partitions, which are no default features", async () => {
  using folder = tempFolder();
  for (const year of [2020, 2021]) {
    Deno.mkdirSync(`${folder.path}/year=${year}`);
    folder.write(`year=${year}/a.csv.gz`, gzipSync(`x\n${year - 2020}\n`));
  }
  const batches = await all(folder.path);
  deepStrictEqual(batches.map((it) => Number(it.get(0).year)), [2020, 2021]);
  deepStrictEqual((await fit(batches, { k: 1 })).columns, ["x"]);
});

Deno.test("an unread stream serves every call, and then a pipe", async () => {
  const rows = readBatches(IRIS), options = { k: 3, certify: true };
  const { model, clusters } = await label(rows, options);
  strictEqual(model.cost.toFixed(5), "78.85144");
  strictEqual((await verify(rows, model.certificate)).rows, 150);
  const fromSummary = await fit(await summarize(rows, { k: 3 }), { k: 3 });
  strictEqual(fromSummary.cost.toFixed(5), "78.85144");
  const fixed = readBatches(text("a,b,c,d\n5,3,1,0\n"), { header: 1 });
  await refuses(fit(rows, { k: 3, fixed }), "UNKNOWN_COLUMN", /sepal/i);
  const labelled = new Table(
    await Array.fromAsync(rows.pipeThrough(assign(model))),
  );
  deepStrictEqual(labelled.getChild("cluster").toArray(), clusters);
  await refuses(fit(rows, { k: 3 }), "INVALID_SOURCE", /read before/);
});

Deno.test("a stream that was begun gives only its rest", async () => {
  const rows = readBatches([text("x\n1\n"), text("x\n5\n")]),
    reader = rows.getReader();
  await reader.read();
  reader.releaseLock();
  deepStrictEqual((await fit(rows, { k: 1 })).centers, [[5]]);
});

Deno.test("rows past memory are read again, unless they come only once", async () => {
  const file = text(
    "x,y\n" +
      lines(150_000, (i) => `${i * 7919 % 1009}.5,${i * 104729 % 997}.5`),
  );
  const shares = [], options = { k: 4, memory: "1M", workers: 0 };
  const onProgress = ({ stage, fraction }) =>
    stage === "summarize" && shares.push(fraction);
  const again = await fit(readBatches(file), { ...options, onProgress });
  deepStrictEqual([again.refinedOn, again.costIsExact], ["reread", true]);
  strictEqual(shares.at(-1), 1);
  const once = readBatches(file.stream());
  await refuses(label(once, options), "INVALID_SOURCE", /read twice/);
  strictEqual((await fit(once, options)).refinedOn, "summary");
  await refuses(fit(once, options), "INVALID_SOURCE", /read before/);
});

Deno.test("stored models and summaries stay what they are", async () => {
  const stored = (name) =>
    `${import.meta.dirname}/../../fixtures/${name}.arrow`;
  for (const name of ["model_v1", "model_v2", "model_v2_groups"]) {
    deepStrictEqual(
      await readModel(await all(stored(name))),
      await readModel(Deno.readFileSync(stored(name))),
    );
  }
  const summaries = [stored("summary_v1"), stored("summary_v1")];
  const direct = await fit(readBatches(summaries), { k: 2 });
  const piped = await readModel(
    await Array.fromAsync(readBatches(summaries).pipeThrough(kmeans({ k: 2 }))),
  );
  deepStrictEqual([piped.rows, piped.centers], [direct.rows, direct.centers]);
  strictEqual(
    direct.rows,
    2 * (await fit(readBatches(summaries[0]), { k: 2 })).rows,
  );
});

Deno.test("bad sources and options throw at once", () => {
  const cases = [
    ["INVALID_SOURCE", /empty/, []],
    ["INVALID_SOURCE", /new Blob/, "x,y\n1,2"],
    ["INVALID_SOURCE", /Await/, Promise.resolve("a.csv")],
    ["INVALID_SOURCE", /not a file/, [{ x: 1 }]],
    ["INVALID_SOURCE", /not a file/, undefined],
    ["INVALID_OPTION", /delimiter/, "a.csv", { delimiter: ";;" }],
    ["INVALID_OPTION", /text/, "a.csv", { text: "zip" }],
    ["INVALID_OPTION", /format/, "a.csv", { format: "csv" }],
  ];
  for (const [code, message, ...args] of cases) {
    throws(() => readBatches(...args), { code, message });
  }
});

const INPUTS = `${import.meta.dirname}/../../../shared/inputs`;

Deno.test({
  name:
    "batches of every kind of input give the command's features (reads ../shared/inputs)",
  ignore: !existsSync(INPUTS),
  async fn() {
    const outcome = (reading) =>
      reading.then(
        ({ names, rows }) => ({ names, rows }),
        (error) => error.code,
      );
    const cases = readdirSync(INPUTS).filter((name) =>
      !/^(README|model)/.test(name)
    )
      .map((name) => [name, {}]).concat([
        ["nested.jsonl", { columns: ["pos.x", "pos.y"] }],
        ["emb_pgvector_copy.tsv", { header: "none" }],
      ]);
    let read = 0;
    for (const [name, { header, ...request }] of cases) {
      const path = `${INPUTS}/${name}`;
      const expected = await outcome(readPaths([path], { header, ...request }));
      const batches = all(path, { header }).then((it) =>
        readSource(it, request)
      );
      deepStrictEqual(await outcome(batches), expected, name);
      read += Number(typeof expected === "object");
    }
    ok(read > 25);
  },
});

sharedDataTest(
  "batches keep the values of every Arrow type",
  "arrow",
  async (folder) => {
    const paths = readdirSync(folder, { recursive: true }).filter((it) =>
      /\.(stream|arrow_file)$/.test(it)
    );
    let compared = 0;
    for (const path of paths.map((name) => `${folder}/${name}`)) {
      const expected = [];
      try {
        for await (const frame of inputFrames([path], {}, { warn() {} })) {
          if (frame.rows === 0) continue;
          for (const i of frame.columns.keys()) {
            const cells = arrowCells(await frame.data(i));
            expected.push(
              structuredClone(
                Array.from({ length: frame.rows }, (_, row) => cells(row)),
              ),
            );
          }
        }
      } catch (error) {
        await refuses(all(path), error.code, /./);
        continue;
      }
      const found = (await all(path)).filter((it) => it.numRows > 0).flatMap((
        { data },
      ) =>
        data.children.map((column) => {
          const cells = arrowCells(column);
          return structuredClone(
            Array.from({ length: data.length }, (_, row) => cells(row)),
          );
        })
      );
      deepStrictEqual(found, expected, path);
      compared++;
    }
    ok(compared > 20);
  },
);
