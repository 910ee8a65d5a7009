// The rows of the layouts in which pandas and others write a table as one object.

import { uniqueNames } from "../../base/text/column_names.ts";
import { damaged, quote } from "../../base/text/messages.ts";
import type { Column } from "../../base/types/frame.ts";
import { cellToText } from "../frames/cells.ts";
import type { JsonCursor } from "./cursor.ts";
import type { Member } from "./outline.ts";
import { isObject, type JsonObject } from "./parse_json.ts";
import { asBatches, type Batch, type JsonRows } from "./rows.ts";
import { sideBySide } from "./side_by_side.ts";

/** The name that pandas gives its row index, beside these columns. */
function indexName(names: readonly string[]): string {
  return names.includes("index") ? "__index_level_0__" : "index";
}

function markIndex(name?: string): (column: Column) => Column {
  return (column) =>
    column.name === name ? { ...column, isIndex: true } : column;
}

/** JSON keys are text, also where they number the rows. */
function indexValue(key: unknown): unknown {
  return typeof key === "string" && /^(0|[1-9]\d{0,14})$/.test(key)
    ? Number(key)
    : key;
}

/** Returns a function that names the cells of a row. */
function namer(names: readonly string[]): (cells: unknown[]) => JsonObject {
  // Copies of one object share a shape, and `__proto__` is an ordinary key.
  const blank: JsonObject = Object.fromEntries(names.map((it) => [it, null]));
  return (cells) => {
    const row = { ...blank };
    for (let i = 0; i < names.length; i++) row[names[i]] = cells[i];
    return row;
  };
}

/** `{"a": [1, 2], "b": [3, 4]}` */
export function listsTable(
  members: readonly Member[],
  index?: string,
): JsonRows {
  const toRow = namer(uniqueNames(members.map(({ key }) => key)));
  async function* batches(): AsyncGenerator<Batch> {
    for await (const run of sideBySide(members)) yield { rows: run.map(toRow) };
  }
  return { batches: batches(), amend: markIndex(index) };
}

/** `{"a": {"0": 1, "1": 2}, "b": {"0": 3, "1": 4}}` */
export function columnsTable(
  members: readonly Member[],
  origin: string,
): JsonRows {
  const names = uniqueNames(members.map(({ key }) => key));
  const index = indexName(names), toRow = namer([index, ...names]);
  async function* batches(): AsyncGenerator<Batch> {
    for await (const run of sideBySide(members)) {
      const rows: JsonObject[] = [];
      for (let i = 0; i < run.length; i += 2) {
        const [key] = run[i], odd = run[i].findIndex((it) => it !== key);
        if (odd >= 0) {
          const column = quote(names[odd]), row = quote(cellToText(key));
          throw damaged(
            origin,
            `column ${column} lacks row ${row} in its place`,
          );
        }
        rows.push(toRow([indexValue(key), ...run[i + 1]]));
      }
      yield { rows };
    }
  }
  return { batches: batches(), amend: markIndex(index) };
}

/** `{"0": {"a": 1, "b": 3}, "1": {"a": 2, "b": 4}}`, whose first row has these `names`. */
export function indexTable(
  cursor: JsonCursor,
  names: readonly string[],
  origin: string,
): JsonRows {
  const index = indexName(names);
  async function* batches(): AsyncGenerator<Batch> {
    for await (const items of cursor.items()) {
      const rows: JsonObject[] = [];
      for (let i = 0; i < items.length; i += 2) {
        const key = items[i], cells = items[i + 1];
        if (!isObject(cells)) {
          throw damaged(
            origin,
            `row ${quote(cellToText(key))} is not an object`,
          );
        }
        rows.push({ [index]: indexValue(key), ...cells });
      }
      yield { rows };
    }
    await cursor.expectEnd();
  }
  return { batches: batches(), amend: markIndex(index) };
}

/** `{"columns": ["a", "b"], "index": [0, 1], "data": [[1, 3], [2, 4]]}` */
export function splitTable(
  labels: readonly unknown[],
  index: Member | undefined,
  data: Member,
  origin: string,
): JsonRows {
  if (index && (index.kind !== "array" || index.length !== data.length)) {
    throw damaged(origin, 'its "index" and "data" differ in length');
  }
  const names = uniqueNames(
    labels.map((label) => [label].flat().map(cellToText).join(".")),
  );
  const name = indexName(names),
    toRow = namer(index ? [name, ...names] : names);
  async function* batches(): AsyncGenerator<Batch> {
    let count = 0;
    for await (const run of sideBySide(index ? [data, index] : [data])) {
      const rows = run.map(([cells, ...key]) => {
        count++;
        if (Array.isArray(cells) && cells.length === names.length) {
          return toRow([...key, ...cells]);
        }
        throw damaged(
          `row ${count} of ${origin}`,
          "it does not have one value per column",
        );
      });
      yield { rows };
    }
  }
  return { batches: batches(), amend: markIndex(name) };
}

/** `{"schema": {"fields": […], "primaryKey": […]}, "data": [{"a": 1}, …]}` */
export function schemaTable(schema: JsonObject, data: Member): JsonRows {
  const keys = [schema.primaryKey].flat();
  const types = new Map(
    [schema.fields].flat().filter(isObject).map((
      { name, type },
    ) => [name, type]),
  );
  return {
    batches: asBatches(data.open().items()),
    amend(column) {
      if (keys.includes(column.name)) return { ...column, isIndex: true };
      const isText = column.kind === "number" &&
        types.get(column.name) === "string";
      return isText ? { ...column, standby: "named" } : column;
    },
  };
}
