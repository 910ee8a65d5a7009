import { deepStrictEqual, match } from "node:assert";
import { assign, fit, project, rowsToBatches } from "../../mod.ts";
import { arrow } from "../../src/base/deps/arrow.ts";
import {
  pythonTest,
  readFile,
  readPaths,
  readSource,
  refuses,
  tempFolder,
} from "../support/inputs.ts";

const NESTED = [
  { n: 1, on: true, code: "007", pos: { x: 1.5, at: { y: "2", v: [1, 2] } } },
  { n: 2, on: false, code: "8", pos: { x: -3, at: { y: "4", v: [3, 4] } } },
  { n: 3, on: null, code: null, pos: null },
];
const batchesOf = (rows: object[]) =>
  ReadableStream.from(rows).pipeThrough(rowsToBatches());

Deno.test("fields, booleans and numeric text count when named", async () => {
  const columns = ["pos.x", "pos.at.y", "pos.at.v", "on", "code"];
  const expected = [
    [1.5, 2, 1, 2, 1, 7],
    [-3, 4, 3, 4, 0, 8],
    Array(6).fill(NaN),
  ];
  const results = await Promise.all([
    readSource(NESTED, { columns }),
    readSource(batchesOf(NESTED), { columns }),
    readFile(NESTED.map((row) => JSON.stringify(row)).join("\n"), { columns }),
  ]);
  for (const { rows } of results) deepStrictEqual(rows, expected);
  const { names, warnings } = await readSource(NESTED);
  deepStrictEqual(names, ["n", "code"]);
  match(warnings.join(), /"pos.at.v" looks like a vector/);
});

Deno.test("a real column wins over a field of its name", async () => {
  const rows = [{ p: { q: 2 }, "p.q": 1 }];
  for (const source of [rows, arrow.tableFromJSON(rows)]) {
    deepStrictEqual((await readSource(source, { columns: ["p.q"] })).rows, [[
      1,
    ]]);
  }
});

Deno.test("refusals name what could be used", async () => {
  const rows = [{ on: true, pos: { x: 1 } }];
  await refuses(
    readSource(rows),
    "NO_FEATURES",
    /--columns. to use "on", "pos.x"/,
  );
  const whole = readSource(rows, { columns: ["pos"] });
  await refuses(whole, "INVALID_VALUE", /such as "pos.x"/);
  const text = "a,on\n1,True\n2,FALSE\n3,t\n4,maybe\n";
  await refuses(readFile(text, { columns: ["on"] }), "INVALID_VALUE", /line 5/);
});

Deno.test("an object that is refilled for each row is copied", async () => {
  function* rows() {
    const row = { pos: { x: 0 } };
    for (; row.pos.x < 3; row.pos.x++) yield row;
  }
  const read = await readSource(rows(), { columns: ["pos.x"] });
  deepStrictEqual(read.rows, [[0], [1], [2]]);
  const ring: Record<string, unknown> = { x: 1 };
  ring.a =
    ring.b =
    ring.c =
    ring.d =
    ring.e =
    ring.f =
    ring.g =
    ring.h =
      ring;
  deepStrictEqual((await readSource([ring])).rows, [[1]]);
});

Deno.test("slices of Arrow booleans and structs keep their place", async () => {
  const rows = Array.from({ length: 20 }, (_, i) => ({
    p: i % 7 === 6 ? null : { on: i % 3 === 0, text: `${i}` },
  }));
  const type = new arrow.Struct([
    new arrow.Field("on", new arrow.Bool(), true),
    new arrow.Field("text", new arrow.Utf8(), true),
  ]);
  const p = arrow.vectorFromArray(rows.map(({ p }) => p), type);
  const slice = new arrow.Table({ p }).slice(11, 16);
  const read = await readSource(slice, { columns: ["p.on", "p.text"] });
  deepStrictEqual(read.rows, [[0, 11], [1, 12], [NaN, NaN], [0, 14], [1, 15]]);
});

Deno.test("points in GeoJSON and WKT are a longitude and a latitude", async () => {
  const point = { type: "Point", coordinates: [10, 50, 7] };
  for (const geometry of [point, "POINT Z (10 50 7)"]) {
    const { names, rows } = await readSource([{ geometry }, {
      geometry: null,
    }]);
    deepStrictEqual(names, ["longitude", "latitude"]);
    deepStrictEqual(rows, [[10, 50], [NaN, NaN]]);
    const beside = await readSource([{ n: 1, geometry }]);
    match(beside.warnings.join(), /"longitude", "latitude" are left out/);
  }
  const line = { type: "LineString", coordinates: [[1, 2], [3, 4]] };
  const mixed = readSource([{ geometry: point }, { geometry: line }]);
  await refuses(mixed, "INVALID_VALUE", /row 2 .*not a point/);
});

Deno.test("assign and project pass the original values on", async () => {
  const rows = [0, 1, 9].map((x) => ({
    v: `[${x}, 0]`,
    pos: { x },
    on: x > 5,
  }));
  const columns = ["v", "pos.x", "on"];
  const model = await fit(rows, { k: 2, columns, workers: 0 });
  const labelled = batchesOf(rows).pipeThrough(assign(model));
  const [batch] = await Array.fromAsync(labelled);
  deepStrictEqual(batch.get(2)!.toArray(), ["[9, 0]", '{"x":9}', "true", 1, 0]);
  const [{ schema }] = await Array.fromAsync(
    batchesOf(rows).pipeThrough(project({ dims: 2, columns })),
  );
  deepStrictEqual(schema.fields.map(({ name }) => name), ["pos", "projected"]);
});

const WRITE_TYPES = `
import json, struct, sys, pyarrow as pa, pyarrow.parquet as pq
def save(name, field, values, geo=None):
    table = pa.table([pa.array(values, field.type)], pa.schema([field], geo and {"geo": json.dumps(geo)}))
    pq.write_table(table, f"{sys.argv[1]}/{name}.parquet")
    with pa.ipc.new_file(f"{sys.argv[1]}/{name}.arrow", table.schema) as file: file.write(table)
def geo(**facts): return {"primary_column": "g", "columns": {"g": facts}}
def extension(type, name): return pa.field("g", type, metadata={"ARROW:extension:name": name})
floats = pa.list_(pa.float64())
spark = pa.struct({"type": pa.int8(), "size": pa.int32(), "indices": pa.list_(pa.int32()), "values": floats})
save("spark", pa.field("g", spark), [{"type": 1, "values": [1, 2]}, None, {"type": 0, "size": 2, "indices": [1], "values": [4]}])
save("view", pa.field("g", pa.string_view()), ["[1.000000, 2.000000]", None, "[0,4]"])
save("nested", pa.field("g", pa.struct({"v": floats})), [{"v": [1, 2]}, None, {"v": [0, 4]}])
wkb = [struct.pack("<BIdd", 1, 1, 1, 2), None, struct.pack(">BIddd", 0, 1001, 0, 4, 9)]
save("wkb", pa.field("g", pa.binary()), wkb, geo(encoding="WKB"))
save("projected", pa.field("g", pa.binary()), wkb, geo(encoding="WKB", crs={"type": "ProjectedCRS"}))
xy, points = pa.struct({"x": pa.float64(), "y": pa.float64()}), [(1, 2), None, (0, 4)]
save("native", pa.field("g", xy), points, geo(encoding="point"))
save("geoarrow", extension(xy, "geoarrow.point"), points)
save("period", extension(pa.int64(), "pandas.period"), [1])
save("duration", pa.field("g", pa.duration("s")), [1])
`;

pythonTest(
  "pyarrow's vectors, points and times are told apart",
  async (_, python) => {
    using folder = tempFolder();
    python("-c", WRITE_TYPES, folder.path);
    const axes = ["longitude", "latitude"];
    const expected = {
      spark: ["g"],
      view: ["g"],
      nested: ["g.v"],
      wkb: axes,
      projected: ["g.x", "g.y"],
      native: axes,
      geoarrow: axes,
    };
    for (const ending of ["arrow", "parquet"]) {
      const read = (name: string) =>
        readPaths([`${folder.path}/${name}.${ending}`]);
      for (const [name, columns] of Object.entries(expected)) {
        const { names, rows } = await read(name);
        deepStrictEqual(
          [names, rows],
          [columns, [[1, 2], [NaN, NaN], [0, 4]]],
          name,
        );
      }
      for (const name of ["period", "duration"]) {
        await refuses(read(name), "NO_FEATURES", /no numeric column/);
      }
    }
  },
);
