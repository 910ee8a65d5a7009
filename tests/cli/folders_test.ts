import { deepStrictEqual, match, strictEqual, throws } from "node:assert";
import { dirname } from "node:path";
import {
  tableFromArrays,
  tableFromIPC,
  tableToIPC,
} from "npm:apache-arrow@21.2.0";
import { assignRows } from "../../src/cli/assign_rows.ts";
import { inputFrames } from "../../src/io/inputs.ts";
import { listInputs } from "../../src/io/list_inputs.ts";
import { checkOutsideFolders } from "../../src/cli/protect_files.ts";
import { findPartitions } from "../../src/formats/hive/partitions.ts";
import { modelOf } from "../support/batches.ts";
import { decode, fails } from "../support/cli.ts";
import {
  pythonTest,
  readPaths,
  refuses,
  tempFolder,
} from "../support/inputs.ts";

const NULL = "__HIVE_DEFAULT_PARTITION__";

function tree(files: Record<string, string | Uint8Array>) {
  const folder = tempFolder();
  for (const [name, content] of Object.entries(files)) {
    Deno.mkdirSync(dirname(`${folder.path}/${name}`), { recursive: true });
    folder.write(name, content);
  }
  const at = (...names: string[]) => names.map((it) => `${folder.path}/${it}`);
  return { ...folder, at };
}

async function labelled(paths: string[], format) {
  using folder = tempFolder();
  const status = { warn() {}, note() {}, progress() {} };
  const path = `${folder.path}/out`, model = modelOf(["x"], [[0]]);
  const frames = inputFrames(paths, {}, status);
  await assignRows(frames, model, {}, { path, format }, status);
  return Deno.readFileSync(path);
}

const parseLines = (bytes) =>
  decode(bytes).trimEnd().split("\n").map((line) => JSON.parse(line));

Deno.test("a folder is read in order of name, without its side files", async () => {
  const junk = ["_SUCCESS", "_metadata", ".a.crc", "a.crc", "_temporary/0/a"];
  using folder = tree({
    "b.csv": "x\n3\n",
    "a/z.csv": "x\n2\n",
    "B.csv": "x\n1\n",
    ...Object.fromEntries(junk.map((name) => [name, "x\n99\n"])),
  });
  Deno.symlinkSync("a", `${folder.path}/latest`);
  Deno.symlinkSync("..", `${folder.path}/a/up`);
  deepStrictEqual((await readPaths([folder.path])).rows, [[1], [2], [3]]);
  const expanded = folder.at("B.csv", ...junk, "a/z.csv", "b.csv");
  deepStrictEqual((await readPaths(expanded)).rows, [[1], [2], [3]]);
});

Deno.test("a hidden name is read when it is named, outside a table", async () => {
  using folder = tree({ "_a.csv": "x\n1\n", ".b.csv": "x\n2\n" });
  const { rows } = await readPaths(folder.at("_a.csv", ".b.csv"));
  deepStrictEqual(rows, [[1], [2]]);
  await refuses(readPaths([folder.path]), "NO_ROWS", /has no files/);
});

Deno.test("a table with a log warns that deleted rows count", async () => {
  using folder = tree({ "a.csv": "x\n1\n", "_delta_log/0.json": "{}" });
  for (const paths of [[folder.path], folder.at("_delta_log", "a.csv")]) {
    const warnings: string[] = [];
    const { files } = await listInputs(paths, {
      warn: (message) => warnings.push(message),
    });
    strictEqual(files.length, 1);
    match(warnings.join(), /Delta table/);
  }
});

Deno.test("a partition is a feature or a weight only when named", async () => {
  using folder = tree({
    "y=2/m=01/a.csv": "x\n1\n",
    "y=3/m=12/a.csv": "x\n5\n",
  });
  const ways = [
    [folder.path],
    folder.at("y=2", "y=3"),
    folder.at("y=2/m=01/a.csv", "y=3/m=12/a.csv"),
  ];
  for (const paths of ways) {
    const { rows, layout, warnings } = await readPaths(paths);
    deepStrictEqual([rows, warnings], [[[1], [5]], []]);
    deepStrictEqual(layout!.ignoredColumns, ["y", "m"]);
    const named = await readPaths(paths, { columns: ["m", "x"], weight: "y" });
    deepStrictEqual([named.rows, named.weights], [[[1, 1], [12, 5]], [2, 3]]);
  }
});

Deno.test("a key=value far above the files is no partition", async () => {
  using folder = tree({ "lr=0.1/data/a.csv": "x\n1\n" });
  for (const path of folder.at("lr=0.1/data", "lr=0.1/data/a.csv")) {
    deepStrictEqual((await readPaths([path])).layout!.ignoredColumns, []);
  }
});

Deno.test("a partition that the file holds too is there once", async () => {
  using folder = tree({ "y=7/a.csv": "y,x\n7,1\n" });
  deepStrictEqual((await readPaths([folder.path])).names, ["x"]);
  deepStrictEqual((await readPaths(folder.at("y=7/a.csv"))).names, ["y", "x"]);
  const csv = decode(await labelled([folder.path], "csv"));
  strictEqual(csv, "y,x,cluster,distance\n7,1,0,1\n");
});

Deno.test("a partition gets the type that keeps every value", () => {
  const cases: [string[], string, unknown[]][] = [
    [["1", "-2", NULL, "NULL"], "Int32", [1, -2, null, null]],
    [["9007199254740993", "1"], "Int64", [9007199254740993n, 1n]],
    [["1.5", "2.0", "3"], "Float64", [1.5, 2, 3]],
    [["1.10", "1.1"], "Utf8", ["1.10", "1.1"]],
    [["00501", "NULL", ""], "Utf8", ["00501", "NULL", ""]],
    [["a%2Fb+%C3%A9", "5%", "%FF=1"], "Utf8", ["a/b+é", "5%", "%FF=1"]],
  ];
  for (const [texts, type, values] of cases) {
    const found = findPartitions(texts.map((text) => [`k=${text}`])).flat();
    deepStrictEqual([found[0].type, found.map((it) => it.value)], [
      type,
      values,
    ]);
  }
});

const WRITERS = {
  csv: (x) => `x\n${x}\n`,
  jsonl: (x) => `{"x":${x}}\n`,
  arrow: (x) => tableToIPC(tableFromArrays({ x: [x] }), "file"),
};

for (const [name, write] of Object.entries(WRITERS)) {
  Deno.test(`assign passes the partitions of ${name} files on`, async () => {
    using folder = tree({
      [`a/n=${NULL}/s=1/p`]: write(1),
      [`b/n=7/s=a%2C%22b/p`]: write(2),
      [`c/n=8/p`]: write(3),
    });
    const rows = [[null, "1"], [7, 'a,"b'], [8, null]].map(([n, s], i) => (
      { x: i + 1, n, s, cluster: 0, distance: i + 1 }
    ));
    strictEqual(
      decode(await labelled([folder.path], "csv")),
      'x,n,s,cluster,distance\n1,,1,0,1\n2,7,"a,""b",0,2\n3,8,,0,3\n',
    );
    deepStrictEqual(parseLines(await labelled([folder.path], "json")), rows);
    const table = tableFromIPC(await labelled([folder.path], "arrow"));
    deepStrictEqual(table.toArray().map((row) => row.toJSON()), rows);
    strictEqual(String(table.getChild("n")!.type), "Int32");
    const parquet = folder.write(
      "_out",
      await labelled([folder.path], "parquet"),
    );
    const reread = parseLines(await labelled([parquet], "json"));
    deepStrictEqual(
      reread.map(({ n, s }) => [n, s]),
      rows.map(({ n, s }) => [n, s]),
    );
  });
}

Deno.test("an output may not lie among the inputs of a folder", async () => {
  using folder = tree({ "in/sub/a.csv": "x\n1\n", "in/m.json": "{}" });
  const [input, model, link, part] = folder
    .at("in", "in/m.json", "link", "in/sub/a.csv");
  Deno.symlinkSync(part, link);
  const listing = await listInputs([input], { besides: model });
  const origins = await Array.fromAsync(listing.files, async (file) => {
    using opened = await file.open();
    return opened.origin;
  });
  deepStrictEqual(origins, [part]);
  for (const output of [part, link, `${input}/sub/../new.csv`]) {
    throws(() => checkOutsideFolders([output], listing), /input folder/);
  }
  checkOutsideFolders(folder.at("out.csv", "in/_model.arrow"), listing);
  await fails(2, /input folder/, ["summarize", input, "-k1", "--output", link]);
});

const WRITE_TABLES = `
import sys, duckdb, pyarrow as pa, pyarrow.parquet as pq
t = pa.table({"x": [1.0, 2.0, 3.0], "n": [2020, None, 2021], "s": ["a/b =%é", "c", None]})
pq.write_to_dataset(t, sys.argv[1] + "/pyarrow", partition_cols=["n", "s"])
duckdb.sql(f"copy t to '{sys.argv[1]}/duckdb' (format parquet, partition_by (n, s))")`;

pythonTest("pyarrow's and DuckDB's partitions are read", async (_, python) => {
  using folder = tree({});
  python("-c", WRITE_TABLES, folder.path);
  for (const path of folder.at("pyarrow", "duckdb")) {
    const table = tableFromIPC(await labelled([path], "arrow"));
    deepStrictEqual(table.toArray().map(({ x, n, s }) => [x, n, s]).sort(), [
      [1, 2020, "a/b =%é"],
      [2, null, "c"],
      [3, 2021, null],
    ]);
  }
});
