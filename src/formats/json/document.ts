// Tells which layout an input has that is one JSON object.

import type { ReadContext } from "../../base/types/frame.ts";
import { ByteReader, type RandomAccess } from "../bytes/byte_reader.ts";
import { MAX_COLUMNS } from "../frames/limits.ts";
import { JsonCursor, type JsonSource } from "./cursor.ts";
import { firstItems, type Member, outline } from "./outline.ts";
import { isObject, type JsonObject } from "./parse_json.ts";
import { asBatches, type JsonRows } from "./rows.ts";
import {
  columnsTable,
  indexTable,
  listsTable,
  schemaTable,
  splitTable,
} from "./tables.ts";

/** The members that are looked into, to tell columns from rows. */
const SAMPLE_MEMBERS = 32;

/** pandas writes columns unless told otherwise, so rows need a clear majority. */
const MAJORITY = 10;

const COLLECTION_KEY = /^(type|features|name|crs|bbox)$/;
const ROW_LABEL = /^-?\d+$|^\d{4}-\d\d-\d\d/;

type Warn = ReadContext["warn"];

const isRowLabel = (key: unknown) =>
  typeof key === "string" && ROW_LABEL.test(key);

/** Whether the values that are not null are of several types. */
function isMixed(values: readonly unknown[]): boolean {
  const types = values.filter((value) => value !== null)
    .map((value) => typeof value === "bigint" ? "number" : typeof value);
  return new Set(types).size > 1;
}

/** For an object of objects: what the outer keys name, or null for one row. */
async function orientation(
  members: readonly Member[],
  origin: string,
  warn: Warn,
): Promise<"columns" | "rows" | null> {
  const samples: { keys: unknown[]; values: unknown[] }[] = [];
  for (const member of members.slice(0, SAMPLE_MEMBERS)) {
    const items = await firstItems(member);
    const [keys, values] = [0, 1].map((odd) =>
      items.filter((_, i) => i % 2 === odd)
    );
    samples.push({ keys, values });
  }
  const [{ keys }] = samples, [{ length }] = members;
  const hasOuterLabels = members.every(({ key }) => isRowLabel(key));
  const hasInnerLabels = keys.every(isRowLabel);
  if (members.length > MAX_COLUMNS || (hasOuterLabels && !hasInnerLabels)) {
    return "rows";
  }
  const isGrid = members.every((it) => it.length === length) &&
    samples.every((it) => it.keys[0] === keys[0]);
  if (!isGrid) return hasOuterLabels ? "rows" : null;
  if (hasInnerLabels && !hasOuterLabels) return "columns";
  if (members.length === 1 && !hasInnerLabels) return null;
  // A column has one type, and a row may have several.
  if (samples.some(({ values }) => isMixed(values))) return "rows";
  if (isMixed(samples.map(({ values }) => values[0] ?? null))) return "columns";
  const outer = members.length > length * (hasInnerLabels ? MAJORITY : 1)
    ? "rows"
    : "columns";
  warn(
    `The ${members.length} outer keys of ${origin} are read as ` +
      `${outer}. If that is wrong, save it with orient="records", or ` +
      "name it .jsonl if it is one row.",
  );
  return outer;
}

/** The layouts that keep their rows under the key `data`. */
async function dataTable(
  members: readonly Member[],
  origin: string,
): Promise<JsonRows | null> {
  const find = (key: string) => members.find((member) => member.key === key);
  const [data, columns, index, schema] = ["data", "columns", "index", "schema"]
    .map(find);
  if (data?.kind !== "array") return null;
  const read = (member: Member) => member.open().container(() => origin);
  const [first] = await firstItems(data);
  if (
    columns?.kind === "array" && (Array.isArray(first) || data.length === 0)
  ) {
    return splitTable(await read(columns) as unknown[], index, data, origin);
  }
  const isSeries = members.length === 3 && find("name")?.kind === "scalar" &&
    index?.kind === "array" && index.length === data.length;
  if (isSeries) return listsTable([index, data], "index");
  if (schema?.kind === "object") {
    const fields = await read(schema) as JsonObject;
    if (Array.isArray(fields.fields)) return schemaTable(fields, data);
  }
  return null;
}

/** The rows of the table that the object holds, or null if it is itself a row. */
export async function documentRows(
  file: RandomAccess,
  source: JsonSource,
  warn: Warn,
): Promise<JsonRows | null> {
  const { origin } = source;
  const members = await outline(file, source, MAX_COLUMNS + 1);
  const [first] = members;
  const table = await dataTable(members, origin);
  if (table || !first) return table;
  const features = members.find(({ key }) => key === "features");
  const isEmptyCollection = features?.kind === "array" &&
    features.length === 0 &&
    members.every(({ key }) => COLLECTION_KEY.test(key));
  if (isEmptyCollection) return listsTable([features]);
  if (members.some(({ kind }) => kind !== first.kind)) return null;
  if (first.kind === "object") {
    const outer = await orientation(members, origin, warn);
    if (outer !== "rows") return outer && columnsTable(members, origin);
    const names = Object.keys(
      await first.open().container(() => origin) as JsonObject,
    );
    const cursor = new JsonCursor(
      ByteReader.within(file, 0, file.size),
      source,
    );
    return indexTable(cursor, names, origin);
  }
  const areColumns = first.kind === "array" && members.length <= MAX_COLUMNS &&
    members.every(({ length }) => length === first.length);
  if (!areColumns) return null;
  if (members.length > 1) return listsTable(members);
  // One list of numbers is a vector, and one list of rows is a table.
  const [item] = await firstItems(first);
  if (isObject(item)) return { batches: asBatches(first.open().items()) };
  return Array.isArray(item) ? listsTable(members) : null;
}
