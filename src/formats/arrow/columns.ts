// Describes Arrow fields as columns, and notices when they change.

import { DualmeansError } from "../../base/errors.ts";
import { pandasIndexNames } from "../../base/text/column_names.ts";
import { quote } from "../../base/text/messages.ts";
import type { Column } from "../../base/types/frame.ts";
import { holdsSummary } from "./marks.ts";
import { type SchemaShape, TYPE, type TypeShape } from "./shapes.ts";

const LIST_TYPES: number[] = [TYPE.list, TYPE.largeList, TYPE.fixedSizeList];
const NUMBER_TYPES: number[] = [TYPE.int, TYPE.float, TYPE.decimal];

function valueType(type: TypeShape): TypeShape {
  return type.typeId === TYPE.dictionary ? type.dictionary! : type;
}

function describeType(type: TypeShape): Omit<Column, "name"> {
  const isList = LIST_TYPES.includes(type.typeId);
  const element = valueType(isList ? type.children![0].type : type);
  if (!NUMBER_TYPES.includes(element.typeId)) {
    return { kind: "other", type: String(type) };
  }
  return {
    kind: isList ? "vector" : "number",
    type: String(type),
    fitsFloat32: element.typeId === TYPE.float
      ? element.precision! < 2
      : element.typeId === TYPE.int && element.bitWidth! <= 16,
  };
}

function describe(column: Column | undefined): string {
  return column ? `${quote(column.name)} (${column.type})` : "absent";
}

/** Describes the fields of a schema. */
export function schemaColumns(schema: SchemaShape): Column[] {
  const indexNames = pandasIndexNames(schema.metadata?.get("pandas"));
  return schema.fields.map(({ name, type }) => ({
    name: name ?? "",
    isIndex: indexNames.includes(name),
    ...describeType(type),
  }));
}

function checkSame(
  before: readonly Column[],
  now: readonly Column[],
  location: string,
): void {
  for (let i = 0; i < Math.max(now.length, before.length); i++) {
    const [was, is] = [before.at(i), now.at(i)];
    if (was?.name === is?.name && was?.type === is?.type) continue;
    throw new DualmeansError(
      "SCHEMA_CHANGED",
      `Cannot read on as the schema changes at ${location}: column ${i + 1} ` +
        `was ${describe(was)} and is now ${describe(is)}; cast every batch ` +
        "to one schema",
    );
  }
}

/**
 * Returns a function that gives the columns of each schema of one stream. Rows
 * must keep theirs, and get the same array back. Summaries are left to their own
 * reader, which says better how two differ.
 */
export function schemaWatcher(): (
  schema: SchemaShape,
  location: string,
) => readonly Column[] {
  let ofRows: readonly Column[] | undefined;
  return (schema, location) => {
    const columns = schemaColumns(schema);
    if (holdsSummary(schema)) return columns;
    if (ofRows) checkSame(ofRows, columns, location);
    return ofRows ??= columns;
  };
}
