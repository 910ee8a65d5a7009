// The Arrow project's integration files, against the values published with them.

import { deepStrictEqual, ok, strictEqual } from "node:assert";
import { gunzipSync } from "node:zlib";
import { inputFrames } from "../../src/io/inputs.ts";
import { readPaths, refuses, sharedDataTest } from "../support/inputs.ts";

interface JsonField {
  type: { name: string; precision?: string; scale?: number; listSize?: number };
  children: JsonField[];
  dictionary?: { id: number };
}

interface JsonColumn {
  VALIDITY: number[];
  DATA: (number | string)[];
  OFFSET?: (number | string)[];
  children: JsonColumn[];
}

interface JsonFile {
  schema: { fields: JsonField[] };
  batches: { count: number; columns: JsonColumn[] }[];
  dictionaries: { id: number; data: { columns: JsonColumn[] } }[];
}

function isNumber({ type }: JsonField) {
  return ["int", "floatingpoint", "decimal"].includes(type.name);
}

function expected(
  json: JsonFile,
  field: JsonField,
  column: JsonColumn,
): number[] {
  const { type, dictionary, children } = field;
  const entries = dictionary && expected(
    json,
    { type, children },
    json.dictionaries.find(({ id }) => id === dictionary.id)!.data.columns[0],
  );
  return column.DATA.map((stored, row) => {
    if (!column.VALIDITY[row]) return NaN;
    if (entries) return entries[Number(stored)];
    const value = Number(type.scale ? `${stored}e${-type.scale}` : stored);
    return type.precision === "SINGLE" ? Math.fround(value) : value;
  });
}

/** The values of each row, or null for a null list. */
function expectedRows(json: JsonFile, field: JsonField, column: JsonColumn) {
  if (isNumber(field)) return expected(json, field, column).map((x) => [x]);
  const elements = expected(json, field.children[0], column.children[0]);
  const start = (row: number) =>
    Number(column.OFFSET?.[row] ?? row * field.type.listSize!);
  return column.VALIDITY.map((isValid, row) =>
    isValid ? elements.slice(start(row), start(row + 1)) : null
  );
}

/** Compares every numeric column, and gives the number of values compared. */
async function compare(path: string, json: JsonFile) {
  const context = { signal: new AbortController().signal, warn() {} };
  // A schema without batches still gives a frame, for its columns.
  const batches = json.batches.length > 0
    ? json.batches
    : [{ count: 0, columns: [] }];
  let batch = 0;
  let compared = 0;
  for await (const frame of inputFrames([path], {}, context)) {
    const { count, columns } = batches[batch++];
    strictEqual(frame.rows, count, path);
    for (const [i, field] of json.schema.fields.entries()) {
      const { kind, standby } = frame.columns[i];
      strictEqual(kind === "number", isNumber(field), path);
      if (kind === "other" || standby || count === 0) continue;
      const read = async () => [...await frame.numbers(i, 0)];
      const rows = expectedRows(json, field, columns[i]);
      const lengths = new Set(rows.flatMap((row) => row?.length ?? []));
      if (lengths.size > 1 || lengths.has(0)) {
        await refuses(read(), "INVALID_VALUE", /same length/);
        continue;
      }
      const [width = 0] = lengths;
      const values = rows.flatMap((row) => row ?? Array(width).fill(NaN));
      deepStrictEqual(await read(), values, path);
      compared += values.length;
    }
  }
  strictEqual(batch, batches.length, path);
  return compared;
}

sharedDataTest("integration files read as expected", "arrow", async (root) => {
  let compared = 0;
  for (const folder of Deno.readDirSync(root)) {
    if (!folder.isDirectory) continue;
    for (const { name } of Deno.readDirSync(`${root}/${folder.name}`)) {
      if (name.endsWith(".gz")) continue;
      const path = `${root}/${folder.name}/${name}`;
      if (folder.name.endsWith("bigendian")) {
        await refuses(readPaths([path]), "UNSUPPORTED_INPUT", /big-endian/);
        continue;
      }
      const packed = Deno.readFileSync(path.replace(/\.\w+$/, ".json.gz"));
      compared += await compare(path, JSON.parse(`${gunzipSync(packed)}`));
    }
  }
  ok(compared > 10_000);
});
