// Each input format, labelled and written in each output format.
import { deepStrictEqual } from "node:assert";
import { fit } from "../../mod.ts";
import { assignRows } from "../../src/cli/assign_rows.ts";
import {
  framesOf,
  npy,
  readBytes,
  recordsOf,
  vecs,
  workbookFixture,
} from "../support/formats.ts";
import { readPaths, tempFolder } from "../support/inputs.ts";

const FORMATS = ["csv", "json", "arrow", "parquet"];
const SILENT = { warn() {}, note() {}, progress() {} };
const point = (x) => ({
  type: "Feature",
  properties: { s: "a" },
  geometry: { type: "Point", coordinates: [x, 2] },
});

const INPUTS = {
  npy: npy("'<i8'", [2, 2], BigInt64Array.of(1n, 2n, 3n, 4n)),
  "structured npy": npy(
    "[('a', '|u1'), ('b', '|b1'), ('s', '|S1')]",
    [2],
    Uint8Array.of(1, 1, 65, 9, 0, 66),
  ),
  fvecs: vecs([[1, 2], [3, 4]]),
  words: '2 2\n" 1 2\n, 3 4\n',
  libsvm: "1 qid:3 0:1 2:2 # a\n-1 qid:4 1:3\n",
  xlsx: workbookFixture("xlsxwriter"),
  pandas: '{"a":{"0":1,"1":2},"s":{"0":"p","1":"q"}}',
  geojson: JSON.stringify({
    type: "FeatureCollection",
    features: [1, 5].map(point),
  }),
};

/** A model whose centers are the rows, so that each row is at distance 0. */
async function modelOf(content) {
  const { rows, layout: { features } } = await readBytes(content);
  const records = rows.map((row) => {
    const rest = [...row];
    return Object.fromEntries(
      features.map((
        { name, width, isVector },
      ) => [name, isVector ? rest.splice(0, width) : rest.shift()]),
    );
  });
  return await fit(records, { k: rows.length, workers: 0, onWarning() {} });
}

async function label(content, model, folder, format) {
  const path = `${folder.path}/out.${format}`;
  const frames = framesOf(content, { columns: model.columns });
  await assignRows(frames, model, { workers: 0 }, { path, format }, SILENT);
  return path;
}

for (const [name, content] of Object.entries(INPUTS)) {
  Deno.test(`assign passes ${name} on to every format`, async () => {
    using folder = tempFolder();
    const model = await modelOf(content), before = await recordsOf(content);
    // CSV has no types, and Arrow holds an object of JSON as its text.
    const textOf = (value) =>
      typeof value === "string"
        ? value
        : JSON.stringify(value ?? undefined) ?? "";
    const texts = (record) =>
      Object.entries(record).map(([key, value]) => [key, textOf(value)]);
    for (const format of FORMATS) {
      const path = await label(content, model, folder, format);
      const after = await recordsOf(Deno.readFileSync(path));
      deepStrictEqual(
        after.map(({ cluster: _, ...rest }) => texts(rest)),
        before.map((record) => texts({ ...record, distance: 0 })),
        format,
      );
    }
  });
}

Deno.test("a libsvm file with fewer indices takes the model's length and base", async () => {
  using folder = tempFolder();
  const model = await modelOf(INPUTS.libsvm);
  for (const format of ["json", "arrow", "parquet"]) {
    const path = await label("0 1:3\n", model, folder, format);
    const { rows } = await readPaths([path], {
      columns: ["features0", "distance"],
    });
    deepStrictEqual(rows, [[0, 3, 0, 0]]);
  }
});
