import type { Frame } from "../../base/types/frame.ts";
import type { InputFrame } from "../frames/input_frame.ts";
import { cellNumbers } from "../text/cell_numbers.ts";
import type { ColumnTypes } from "../text/column_types.ts";
import { unitsCheck } from "../text/units_row.ts";

/** A frame of JavaScript values. */
export interface RowFrame extends InputFrame {
  readonly format: "rows";
  /** Each row's text, if the rows are the objects of JSON Lines. */
  readonly lines?: readonly string[];
  /** One column's values as they arrived. */
  values(column: number): unknown[];
  numbers(column: number, width: number, part?: number): Float64Array;
  /** The decimal mark of a column of numbers in text, once it has shown. */
  markOf(column: number): string | null;
}

export function isRows(frame: InputFrame): frame is RowFrame {
  return frame.format === "rows";
}

/** Views rows of cells as a frame, and updates the types from them. */
export function rowFrame(
  origin: string,
  names: readonly string[],
  rows: readonly ArrayLike<unknown>[],
  types: ColumnTypes,
  locate: Frame["locate"],
  followsHeader = false,
): RowFrame {
  const valuesOf = (column: number) => rows.map((row) => row[column]);
  types.update(names, valuesOf);
  const { columns, parsers } = types;
  const checkUnits = followsHeader
    ? unitsCheck(columns, Array.from(rows[0]), locate(0))
    : undefined;

  function numbers(column: number, width: number, part?: number): Float64Array {
    checkUnits?.(column);
    const cells = {
      column: columns[column],
      parser: parsers[column],
      rows: rows.length,
      cellAt: (row: number) => rows[row][column],
      locate,
    };
    return cellNumbers(cells, width, part);
  }

  return {
    format: "rows",
    origin,
    columns,
    rows: rows.length,
    locate,
    values: valuesOf,
    markOf: (column) => parsers[column].mark,
    cells: (column) => (row) => rows[row][column],
    numbers,
  };
}
