// Describes Arrow fields as columns, and notices when they change.

import { DualmeansError } from "../../base/errors.ts";
import { pandasIndexNames } from "../../base/text/column_names.ts";
import { quote } from "../../base/text/messages.ts";
import type { Column } from "../../base/types/frame.ts";
import type { ArrowColumn } from "./arrow_column.ts";
import { describeField } from "./describe_field.ts";
import { pointFinder } from "./geometry.ts";
import { holdsSummary } from "./marks.ts";
import { inRole } from "./roles.ts";
import type { SchemaShape } from "./shapes.ts";

function describe(column: Column | undefined): string {
  return column ? `${quote(column.name)} (${column.type})` : "absent";
}

/** Describes the fields of a schema. */
export function schemaColumns(schema: SchemaShape): Column[] {
  const indexNames = pandasIndexNames(schema.metadata?.get("pandas"));
  const pointsIn = pointFinder(schema);
  return schema.fields.map((field): ArrowColumn => {
    const column = inRole(describeField(field, field.name ?? ""), field);
    const isIndex = column.isIndex || indexNames.includes(field.name);
    const points = pointsIn(field);
    if (points.length === 0) return { ...column, isIndex };
    return { ...column, isIndex, parts: [...points, ...column.parts ?? []] };
  });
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
      `The schema changes at ${location}: column ${i + 1} was ` +
        `${describe(was)} and is now ${describe(is)}. Cast every batch to ` +
        "one schema.",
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
