import { DualmeansError } from "../../base/errors.ts";
import { option, quote } from "../../base/text/messages.ts";
import type { Column } from "../../base/types/frame.ts";
import { readCell } from "./cell_shapes.ts";
import { MISSING } from "./number_text.ts";

/**
 * Instruments write units under the names. Returns a check that says so of the
 * first row of data, for a numeric column that has a word in it.
 */
export function unitsCheck(
  columns: readonly Column[],
  firstRow: readonly unknown[],
  location: string,
): (column: number) => void {
  const readings = firstRow.filter((_, i) => columns[i]?.kind === "number")
    .map(readCell).filter((reading) => reading !== MISSING);
  const words = readings.filter((reading) => !reading).length;
  return (column) => {
    const { name, kind } = columns[column], cell = firstRow[column];
    if (words * 2 <= readings.length || kind !== "number") return;
    if (typeof cell !== "string" || readCell(cell)) return;
    throw new DualmeansError(
      "INVALID_VALUE",
      `The text in ${location}, such as ${quote(cell)} in column ` +
        `${quote(name)}, looks like a row of units under the header. Remove ` +
        `that row, or set ${option("header")} to it to take the names from it.`,
    );
  };
}
