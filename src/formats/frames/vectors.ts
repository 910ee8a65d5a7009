// The rules for vector columns, the same in every format.

import { DualmeansError } from "../../base/errors.ts";
import { MAX_DIMS } from "../../base/limits.ts";
import { checkLimit, option, quote } from "../../base/text/messages.ts";
import { MAX_COLUMN_VALUES } from "./limits.ts";

/** One column of one frame, as messages name it. */
export interface Place {
  readonly name: string;
  locate(row: number): string;
}

/**
 * The length that every vector of a column has, or 0 if all are null and
 * none is `expected`. `lengthOf` gives null for a null row. If the rows are
 * known to be alike, the first speaks for all.
 */
export function commonWidth(
  place: Place,
  rows: number,
  expected: number,
  lengthOf: (row: number) => number | null,
  areAlike = false,
): number {
  let width = expected;
  const checked = areAlike ? Math.min(1, rows) : rows;
  for (let row = 0; row < checked; row++) {
    const length = lengthOf(row);
    if (length === null) continue;
    width ||= length;
    if (length === width && length > 0) continue;
    throw new DualmeansError(
      "INVALID_VALUE",
      `Cannot read ${place.locate(row)} as ${quote(place.name)} has ` +
        (length === 0 ? "no values" : `${length} values, not ${width}`) +
        ": give every vector the same length, or choose other columns with " +
        option("columns"),
    );
  }
  const name = quote(place.name);
  checkLimit(`the length of ${name}`, width, MAX_DIMS, "use shorter vectors");
  checkLimit(
    `the number of values in one batch of ${name}`,
    rows * width,
    MAX_COLUMN_VALUES,
    "write smaller batches",
  );
  return width;
}

/** Packs one list per row into `[rows, width]`, with NaN for a null list. */
export function packLists<T>(
  place: Place,
  lists: readonly (ArrayLike<T> | null | undefined)[],
  expected: number,
  toNumber: (value: T, row: number) => number,
): Float64Array {
  const rows = lists.length;
  const lengthOf = (row: number) => lists[row]?.length ?? null;
  const width = commonWidth(place, rows, expected, lengthOf);
  const packed = new Float64Array(rows * width);
  for (let row = 0, at = 0; row < rows; row++, at += width) {
    const list = lists[row];
    if (!list) {
      packed.fill(NaN, at, at + width);
      continue;
    }
    for (let i = 0; i < width; i++) {
      const value = list[i];
      packed[at + i] = typeof value === "number" ? value : toNumber(value, row);
    }
  }
  return packed;
}
