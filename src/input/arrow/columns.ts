// Describes Arrow fields as columns, and notices when they change.

import { DualmeansError } from "../../errors.ts";
import { METADATA_KEYS } from "../../model_file/format.ts";
import { SUMMARY_KIND } from "../../summary_file/format.ts";
import { pandasIndexNames } from "../column_names.ts";
import type { Column } from "../frame.ts";
import { quote } from "../messages.ts";
import { type SchemaShape, TYPE, type TypeShape } from "./shapes.ts";

const LIST_TYPES: number[] = [TYPE.list, TYPE.largeList, TYPE.fixedSizeList];
const NUMBER_TYPES: number[] = [TYPE.int, TYPE.float, TYPE.decimal];

/** The columns of summaries, whose own reader says better how two differ. */
const summaries = new WeakSet<readonly Column[]>();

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

/**
 * The columns of a schema. A stream passes the columns it had `before`, and
 * gets that same array back, or an error that names the row.
 */
export function schemaColumns(
  schema: SchemaShape,
  before: readonly Column[] | undefined,
  location: string,
): readonly Column[] {
  const indexNames = pandasIndexNames(schema.metadata?.get("pandas"));
  const columns = schema.fields.map(({ name, type }) => ({
    name: name ?? "",
    isIndex: indexNames.includes(name),
    ...describeType(type),
  }));
  if (schema.metadata?.get(METADATA_KEYS.kind) === SUMMARY_KIND) {
    summaries.add(columns);
  }
  if (!before || summaries.has(before) || summaries.has(columns)) {
    return columns;
  }
  for (let i = 0; i < Math.max(columns.length, before.length); i++) {
    const [was, is] = [before.at(i), columns.at(i)];
    if (was?.name === is?.name && was?.type === is?.type) continue;
    throw new DualmeansError(
      "SCHEMA_CHANGED",
      `Cannot read on as the schema changes at ${location}: column ${i + 1} ` +
        `was ${describe(was)} and is now ${describe(is)}; cast every batch ` +
        "to one schema",
    );
  }
  return before;
}
