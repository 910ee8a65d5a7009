import { deepStrictEqual, match, ok, strictEqual } from "node:assert";
import { ByteReader } from "../../src/formats/bytes/byte_reader.ts";
import { JsonCursor } from "../../src/formats/json/cursor.ts";
import { readBytes, recordsOf } from "../support/formats.ts";
import { encode, pythonTest, readFile, refuses } from "../support/inputs.ts";

const WRITE_LAYOUTS = `
import json, pandas as pd
frame = pd.DataFrame({"s": ["p", 'q",:]'], "a": [1.5, None], "b": [3, 4]}, index=[7, 2])
orients = "columns index split table records values".split()
print(json.dumps([[o, frame.to_json(orient=o, indent=i)] for o in orients for i in (0, 2)]))
`;

pythonTest(
  "every layout of pandas gives the same features",
  async (_, python) => {
    for (const [orient, text] of JSON.parse(python("-c", WRITE_LAYOUTS))) {
      const isBare = orient === "values";
      const { names, rows, warnings } = await readBytes(
        text,
        isBare ? { header: "none" } : {},
      );
      deepStrictEqual(names, isBare ? ["x2", "x3"] : ["a", "b"], text);
      deepStrictEqual([rows, warnings], [[[1.5, 3], [NaN, 4]], []], text);
      if (isBare || orient === "records") continue;
      deepStrictEqual((await recordsOf(text))[1], {
        index: 2,
        s: 'q",:]',
        a: null,
        b: 4,
      });
    }
  },
);

Deno.test("lists of one length are columns, and other objects stay one row", async () => {
  for (
    const [text, rows] of [
      ['{"a":[1,2],"b":[3,4]}', [[1, 3], [2, 4]]],
      ['{"id":["p","q"],"v":[[1,2],[3,4]]}', [[1, 2], [3, 4]]],
      ['{"v":[[1,2],[3,4]]}', [[1, 2], [3, 4]]],
      ['{"name":"a","index":[0,1],"data":[5,6]}', [[5], [6]]],
      ['{"a":{},"b":{}}', []],
      ['{"type":"FeatureCollection","features":[]}', []],
      ['{"data":[{"a":1},{"a":2}]}', [[1], [2]]],
      ['{"a":1,"v":[2,3]}\n', [[1, 2, 3]]],
      ['{\n "a": 1,\n "v": [2, 3]\n}', [[1, 2, 3]]],
      ['{"v":[2,3]}\n', [[2, 3]]],
      ['{"u":[1],"v":[2,3]}\n', [[1, 2, 3]]],
      ['{"a":[1,2],"b":[3,4]}\n{"a":[5,6],"b":[7,8]}', [[1, 2, 3, 4], [
        5,
        6,
        7,
        8,
      ]]],
      ['{\n "a": 1\n}\n{\n "a": 2\n}', [[1], [2]]],
    ]
  ) deepStrictEqual((await readBytes(text)).rows, rows, text);
  const named = await readBytes('{"a":[1,2],"b":[3,4]}', { name: "a.jsonl" });
  deepStrictEqual(named.rows, [[1, 2, 3, 4]]);
});

Deno.test("a grid that could lie either way is read with a warning", async () => {
  const { rows, warnings } = await readBytes(
    '{"0":{"0":1,"1":2},"1":{"0":3,"1":4}}',
  );
  deepStrictEqual(rows, [[1, 3], [2, 4]]);
  match(warnings.join(), /2 outer keys .* read as columns/);
  await refuses(
    readBytes('{"a":{"0":1,"1":2},"b":{"0":3,"2":4}}'),
    "MALFORMED_INPUT",
    /"b" lacks row "1"/,
  );
});

Deno.test("columns are read side by side from a file too large to hold", async () => {
  const keys = Array.from({ length: 3000 }, (_, i) => 3000 - i);
  const column = (value) => `{${keys.map((key) => `"${key}":${value(key)}`)}}`;
  const text = `\ufeff{"s":${column(() => `"${"x".repeat(3000)}"`)},"a":${
    column((key) => key / 2)
  }}`;
  deepStrictEqual(
    (await readFile(text)).rows.flat(),
    keys.map((key) => key / 2),
  );
});

Deno.test("the items of a container do not depend on where its bytes are cut", async () => {
  const items = ["a\\", { 'b"': [1, { c: "],}" }] }, "é", null, '\\\\"', [
    [],
    {},
  ]];
  const object = {
    [items[0]]: items[1],
    [items[2]]: items[3],
    [items[4]]: items[5],
  };
  for (const value of [items, object]) {
    for (let room = 1; room < 60; room++) {
      const reader = ByteReader.of(encode(JSON.stringify(value)));
      const cursor = new JsonCursor(reader, { origin: "in" }, room);
      deepStrictEqual((await Array.fromAsync(cursor.items())).flat(), items);
    }
  }
});

Deno.test("a fault in an array names its row, and a cut-off one is an error", async () => {
  await refuses(
    readBytes('[{"a":1},{"a":x}]'),
    "MALFORMED_INPUT",
    /Row 2 .*JSON/,
  );
  await refuses(readBytes('[{"a":1},]'), "MALFORMED_INPUT", /Row 2 .*JSON/);
  await refuses(readBytes('[{"a":1},{"a":2}'), "MALFORMED_INPUT", /cut off/);
  await refuses(readBytes('[{"a":1}] 2'), "MALFORMED_INPUT", /stray "2"/);
  await refuses(readBytes('{"a":[1,2],"b":[3,'), "MALFORMED_INPUT", /JSON/);
});

const point = (coordinates, properties) => ({
  type: "Feature",
  id: 5,
  geometry: { type: "Point", coordinates },
  properties,
});

Deno.test("GeoJSON points give longitude and latitude, however they are gathered", async () => {
  const features = [
    point([1, 2], { stars: 3, latitude: 2 }),
    point([4, 5, 99], { stars: 6 }),
  ];
  const collection = { crs: { a: [1] }, features, type: "FeatureCollection" };
  const lines = features.map((it) => `${JSON.stringify(it)}\n`);
  for (
    const text of [
      JSON.stringify(collection),
      JSON.stringify(collection, null, 1),
      JSON.stringify(features),
      lines.join(""),
      lines.map((line) => `\x1e${line}`).join(""),
    ]
  ) {
    const { names, rows, warnings } = await readBytes(text);
    deepStrictEqual(names, ["longitude", "latitude", "stars"]);
    deepStrictEqual([rows, warnings], [[[1, 2, 3], [4, 5, 6]], []]);
    deepStrictEqual((await recordsOf(text))[1].geometry, features[1].geometry);
  }
});

Deno.test("other geometries have missing coordinates, and are named", async () => {
  const line = {
    ...point([], { a: 1 }),
    geometry: { type: "LineString", coordinates: [[1, 2]] },
  };
  const { rows, warnings } = await readBytes(JSON.stringify(line));
  deepStrictEqual(rows, [[NaN, NaN, 1]]);
  strictEqual(warnings.length, 1);
  ok(warnings[0].includes('"LineString"'));
});

Deno.test("a row that nests without end is refused", async () => {
  const row = `{"a":${"[".repeat(20_000)}${"]".repeat(20_000)}}`;
  for (const text of [`[${row}]`, `${row}\n${row}`]) {
    await refuses(
      recordsOf(text),
      "LIMIT_EXCEEDED",
      /(Row|Line) 1 .*500 levels/,
    );
  }
});
