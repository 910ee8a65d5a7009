// Frames whose columns are plain arrays, for the formats that store matrices.

import type { NumberArray } from "../../base/types/chunk.ts";
import type { Column, Frame } from "../../base/types/frame.ts";
import { fromInt64 } from "../arrow/wide_numbers.ts";
import type { ColumnCells, InputFrame } from "../frames/input_frame.ts";
import { commonWidth } from "../frames/vectors.ts";
import type { ColumnArray, StoredNumbers } from "./column_array.ts";

/** The name of the one column that the rows of a matrix make. */
export const MATRIX_COLUMN = "features";

function toNumbers(values: StoredNumbers): NumberArray {
  const isSigned = values instanceof BigInt64Array;
  if (!isSigned && !(values instanceof BigUint64Array)) return values;
  const { buffer, byteOffset, length } = values;
  return fromInt64(new Uint32Array(buffer, byteOffset, 2 * length), isSigned);
}

function cellsOf(array: ColumnArray): ColumnCells {
  if ("texts" in array) return (row) => array.texts[row];
  const { values, width, isBoolean } = array;
  const at = (i: number) => isBoolean ? values[i] !== 0 : values[i];
  if (width === undefined) return at;
  return (row) => Array.from({ length: width }, (_, i) => at(row * width + i));
}

/**
 * Hands arrays on as they are. `arrayOf` also gets the length that the vectors
 * are expected to have, or 0. Columns of text must be of the kind `other`.
 */
export function arrayFrame(
  frame: Pick<Frame, "origin" | "columns" | "rows" | "locate">,
  arrayOf: (column: number, width: number) => ColumnArray,
): InputFrame {
  const { columns, rows, locate } = frame;
  return {
    ...frame,
    format: "arrays",
    numbers(column, expected) {
      const array = arrayOf(column, expected);
      if ("texts" in array) return new Float32Array(rows).fill(NaN);
      const { values, width } = array;
      const place = { name: columns[column].name, locate };
      if (width) commonWidth(place, rows, expected, () => width, true);
      return toNumbers(values);
    },
    cells: (column) => cellsOf(arrayOf(column, 0)),
    async data(column) {
      const { arrayData } = await import("./array_data.ts");
      return arrayData(arrayOf(column, 0));
    },
  };
}

/** Describes a column of numbers, or of vectors if they have a `width`. */
export function numberColumn(
  name: string,
  type: string,
  fitsFloat32: boolean,
  width?: number,
): Column {
  return width === undefined
    ? { name, kind: "number", type, fitsFloat32 }
    : { name, kind: "vector", type: `a list of ${width} ${type}`, fitsFloat32 };
}
