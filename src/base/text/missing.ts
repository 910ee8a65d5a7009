// How every count of skipped or filled rows names its columns.

import type { ColumnCount } from "../types/chunk.ts";
import { counted, showCount } from "./counts.ts";
import { quote } from "./messages.ts";

const MOST_LISTED = 12;

/** Such as ` in "a" (1,200), "b" (3)`, with its leading space; or nothing. */
export function inColumns(columns: readonly ColumnCount[] = []): string {
  if (columns.length === 0) return "";
  if (columns.length === 1) return ` in ${quote(columns[0].name)}`;
  const listed = columns.slice(0, MOST_LISTED)
    .map(({ name, rows }) => `${quote(name)} (${showCount(rows)})`);
  const rest = columns.length - listed.length;
  return ` in ${listed.join(", ")}${rest > 0 ? ` and ${rest} more` : ""}`;
}

/** Such as `12 rows with a missing value in "a" (10), "b" (3)`. */
export function rowsWithGaps(
  rows: number,
  columns?: readonly ColumnCount[],
): string {
  return `${counted(rows, "row")} with a missing value${inColumns(columns)}`;
}

export function filledWithMeans(
  rows: number,
  columns?: readonly ColumnCount[],
): string {
  return `Filled ${rowsWithGaps(rows, columns)} with the column's mean`;
}
