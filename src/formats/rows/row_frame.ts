import { quote } from "../../base/text/messages.ts";
import type { Column, Frame } from "../../base/types/frame.ts";
import type { InputFrame } from "../frames/input_frame.ts";
import { packLists } from "../frames/vectors.ts";
import { type ColumnTypes, isList } from "../text/column_types.ts";
import { notANumber } from "../text/number_parser.ts";

/** A frame of JavaScript values. */
export interface RowFrame extends InputFrame {
  readonly format: "rows";
  /** Each row's text, if the rows are the objects of JSON Lines. */
  readonly lines?: readonly string[];
  /** One column's values as they arrived. */
  values(column: number): unknown[];
  numbers(column: number, width: number): Float64Array;
}

export function isRows(frame: InputFrame): frame is RowFrame {
  return frame.format === "rows";
}

function show(value: unknown): string {
  if (typeof value === "string") return quote(value);
  if (typeof value !== "object") return String(value);
  return isList(value) ? "a list" : "an object";
}

/** Views rows of cells as a frame, and updates the types from them. */
export function rowFrame(
  origin: string,
  names: readonly string[],
  rows: readonly ArrayLike<unknown>[],
  types: ColumnTypes,
  locate: Frame["locate"],
): RowFrame {
  const valuesOf = (column: number) => rows.map((row) => row[column]);
  types.update(names, valuesOf);
  const columns: readonly Column[] = types.columns;

  function numbers(column: number, width: number): Float64Array {
    const place = { name: columns[column].name, locate };
    const parser = types.parsers[column];
    const toNumber = (cell: unknown, row: number): number => {
      if (typeof cell === "number") return cell;
      if (typeof cell === "string") return parser.parse(cell, place, row);
      if (typeof cell === "bigint") return Number(cell);
      if (cell == null) return NaN;
      throw notANumber(place, row, show(cell));
    };
    if (columns[column].kind === "vector") {
      const lists = valuesOf(column).map((cell, row) => {
        if (cell == null || isList(cell)) return cell;
        if (Number.isNaN(toNumber(cell, row))) return null;
        throw notANumber(place, row, show(cell), "is not a list");
      });
      return packLists(place, lists, width, toNumber);
    }
    const values = new Float64Array(rows.length);
    for (let row = 0; row < values.length; row++) {
      values[row] = toNumber(rows[row][column], row);
    }
    return values;
  }

  return {
    format: "rows",
    origin,
    columns,
    rows: rows.length,
    locate,
    values: valuesOf,
    cells: (column) => (row) => rows[row][column],
    numbers,
  };
}
