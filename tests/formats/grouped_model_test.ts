import { deepStrictEqual, match, rejects, strictEqual } from "node:assert";
import {
  assign,
  fit,
  kmeans,
  label,
  readModel,
  rowsToBatches,
} from "../../mod.ts";
import { COMMANDS } from "../../integrations/spark/program/commands.ts";
import { resolveOptions } from "../../src/api/options/fit_options.ts";
import { arrow } from "../../src/base/deps/arrow.ts";
import { ByteReader } from "../../src/formats/bytes/byte_reader.ts";
import { framesToChunks } from "../../src/formats/chunk_source.ts";
import {
  centersToBatch,
  centersToIpc,
} from "../../src/formats/model/centers_batch.ts";
import { centersToParquet } from "../../src/formats/model/centers_parquet.ts";
import { centersToTable } from "../../src/formats/model/centers_table.ts";
import {
  centersToCsv,
  modelToJson,
} from "../../src/formats/model/centers_text.ts";
import { fitSource } from "../../src/run/fit_source.ts";
import { fails, run } from "../support/cli.ts";
import { framesOf } from "../support/formats.ts";
import { concat, tempFolder } from "../support/inputs.ts";
import { QUIET } from "../support/points.ts";

const BY = { ...QUIET, k: 1, by: "g" };

function fitCsv(text, options = {}) {
  const source = framesToChunks(
    false,
    (context) => framesOf(text, {}, context),
  );
  return fitSource(source, resolveOptions({ ...BY, ...options }));
}

const savedForms = (model) => [
  centersToIpc(model, "file"),
  concat(...centersToParquet(model).map((piece) => piece.slice())),
  [...modelToJson(model)].join(""),
];

const day = (text) => new Date(text);
const DAYS = [day("1969-12-31"), day("2024-02-29"), null];

/** The cells of a CSV file, the same as Arrow, the keys, and their type in the centers. */
const KEYS = [
  [
    ["NA", '"a,b"', ""],
    ["NA", "a,b", null],
    new arrow.Dictionary(new arrow.Utf8(), new arrow.Int8()),
    ["NA", "a,b", null],
    "Utf8",
  ],
  [
    ["9.0", "10.0", "NA"],
    [9, 10, null],
    new arrow.Int16(),
    [9, 10, null],
    "Int64",
  ],
  [
    ["-1", "9007199254740993", ""],
    [-1n, 2n ** 53n + 1n, null],
    new arrow.Int64(),
    [-1, "9007199254740993", null],
    "Int64",
  ],
  [
    ["0.5", "2", ""],
    [0.5, 2, NaN],
    new arrow.Float64(),
    [0.5, 2, null],
    "Float64",
  ],
  [["False", "TRUE", ""], [false, true, null], new arrow.Bool(), [
    false,
    true,
    null,
  ], "Bool"],
  [["1969-12-31", "2024-02-29", ""], DAYS, new arrow.DateDay(), [
    "1969-12-31",
    "2024-02-29",
    null,
  ], "Date32<DAY>"],
  [
    ["2024-02-29 00:00:00+00:00", "2024-02-29 10:30:00.5", ""],
    [day("2024-02-29"), day("2024-02-29T10:30:00.500Z"), null],
    new arrow.TimestampMillisecond("UTC"),
    ["2024-02-29", "2024-02-29T10:30:00.5", null],
    "Utf8",
  ],
];

for (const [cells, values, type, keys, stored] of KEYS) {
  Deno.test(`a key of type ${type} is the same in CSV, and survives every model file`, async () => {
    const table = new arrow.Table({
      g: arrow.vectorFromArray(values, type),
      x: arrow.vectorFromArray([0, 1, 2]),
    });
    const model = await fit(table, BY);
    const fromCsv = await fitCsv(
      `g,x\n${cells.map((it, x) => `${it},${x}\n`).join("")}`,
    );
    for (const { by } of [model, fromCsv]) {
      deepStrictEqual(by.groups.map(({ key }) => key), keys);
    }
    deepStrictEqual([...(await label(table, { model: fromCsv })).distances], [
      0,
      0,
      0,
    ]);
    strictEqual(String(centersToBatch(model).schema.fields[0].type), stored);
    for (const saved of savedForms(model)) {
      deepStrictEqual(await readModel(saved), model);
    }
  });
}

const CLASH = "cluster,x\nb,0\nb,2\nb,9\n,4\n";

Deno.test("the centers table leads with the group, whose name it keeps", async () => {
  const model = await fitCsv(CLASH, { by: "cluster", k: 2 });
  strictEqual(
    [...centersToCsv(model)].join(""),
    "cluster,cluster_,x,count,weight,cost\nb,0,1,2,2,2\nb,1,9,1,1,0\n,0,4,1,1,0\n",
  );
  match(
    centersToTable(model, 80),
    /^ +cluster +cluster_ +x +count +cost\n[^]*\n\(missing\) +0 +4 +1 +0\n$/,
  );
  const batch = centersToBatch(model);
  deepStrictEqual(await readModel([batch.slice(2), batch.slice(0, 2)]), model);
  await rejects(readModel(batch.slice(1)), { code: "INVALID_MODEL" });
  const [b, none] = model.by.groups;
  for (
    const groups of [
      [b],
      [b, { ...none, key: "b" }],
      [b, { ...none, key: 1 }],
      [b, { ...none, scales: [0] }],
      [null],
      3,
    ]
  ) {
    const edited = JSON.stringify({ ...model, by: { ...model.by, groups } });
    await rejects(readModel(edited), { code: "INVALID_MODEL" });
  }
});

Deno.test("kmeans and assign work by group in a stream", async () => {
  const rows = [{ g: "a", x: 0 }, { g: "a", x: 4 }, { g: "b", x: 1 }];
  const batches = (list) =>
    ReadableStream.from(list).pipeThrough(rowsToBatches());
  const model = await readModel(
    await Array.fromAsync(batches(rows).pipeThrough(kmeans({ ...BY, k: 2 }))),
  );
  const [batch] = await Array.fromAsync(
    batches(["a", "c", "b"].map((g) => ({ g, x: 3 }))).pipeThrough(
      assign(model, { ...QUIET, nearest: 2 }),
    ),
  );
  deepStrictEqual(
    [...batch.getChild("nearest_distances")].map((list) => list && [...list]),
    [[1, 3], null, [2]],
  );
});

Deno.test("the stored grouped model opens, but neither in Spark nor as version 1", async () => {
  const path = new URL("../../fixtures/model_v2_groups.arrow", import.meta.url);
  const model = await readModel(Deno.readFileSync(path));
  deepStrictEqual([model.formatVersion, model.centers], [2, [[1], [9], [40], [
    5,
  ]]]);
  const rows = [{ shop: "b", x: null }, { shop: "a", x: 8 }, {
    shop: null,
    x: 7,
  }];
  const { clusters, distances } = await label(rows, { ...QUIET, model });
  deepStrictEqual([[...clusters], distances[0], distances[2]], [
    [0, 1, 0],
    0,
    2,
  ]);
  const input = ByteReader.of(Deno.readFileSync(path));
  await rejects(
    Array.fromAsync(COMMANDS.load({ input, origin: "it" })),
    /Spark cannot .*--by/,
  );
  const plain = await fitCsv(CLASH, { by: "cluster" });
  strictEqual(
    centersToBatch(plain).schema.metadata.get("dualmeans.version"),
    "2",
  );
  match([...modelToJson(plain)].join(""), /^\{"formatVersion":2,/);
});

Deno.test("fit --by labels a partitioned folder, and refuses a report", async () => {
  using folder = tempFolder();
  for (const [year, text] of [[2020, "x\n0\n2\n9\n"], [999, "x\n5\n"]]) {
    Deno.mkdirSync(`${folder.path}/year=${year}`);
    Deno.writeTextFileSync(`${folder.path}/year=${year}/part.csv`, text);
  }
  const args = ["fit", folder.path, "-k", "2", "--by", "year"];
  using out = tempFolder();
  const { stdout, stderr } = await run([
    ...args,
    "--labels",
    "-",
    "--output",
    `${out.path}/m.json`,
  ]);
  deepStrictEqual(stdout.trim().split("\n").sort(), [
    "0,2020,0,1",
    "2,2020,0,1",
    "5,999,0,0",
    "9,2020,1,0",
    "x,year,cluster,distance",
  ]);
  match(stderr, /By "year": 2 groups of 1 to 2 clusters/);
  await fails(2, /--report.*--by/, [...args, "--report", `${out.path}/r.html`]);
});
