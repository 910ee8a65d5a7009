// Reads untyped cells as the numbers that their column's survey promised.

import type { ColumnCells } from "../../base/types/frame.ts";
import { packVectors, type Place, type Vector } from "../frames/vectors.ts";
import { isList, readBoolean, readCell } from "./cell_shapes.ts";
import { notANumber, type NumberParser, showCell } from "./number_parser.ts";
import { MISSING } from "./number_text.ts";
import type { CellColumn } from "./survey.ts";
import { elidedVector, spelledVector } from "./vector_cells.ts";
import { ELIDED, type ParsedVector } from "./vector_text.ts";

/** One column of one frame. */
export interface Cells {
  readonly column: CellColumn;
  readonly parser: NumberParser;
  readonly rows: number;
  readonly cellAt: ColumnCells;
  /** Parses a cell from its bytes, where that spares making a string. */
  vectorAt?(row: number): ParsedVector;
  locate(row: number): string;
}

function toNumber(
  cell: unknown,
  parser: NumberParser,
  place: Place,
  row: number,
): number {
  if (typeof cell === "number") return cell;
  if (typeof cell === "string") return parser.parse(cell, place, row);
  if (typeof cell === "bigint") return Number(cell);
  if (cell == null) return NaN;
  throw notANumber(place, row, showCell(cell));
}

function holdsOnlyNumbers(list: ArrayLike<unknown>): list is ArrayLike<number> {
  if (!Array.isArray(list)) return typeof list[0] === "number";
  for (let i = 0; i < list.length; i++) {
    if (typeof list[i] !== "number") return false;
  }
  return true;
}

function toVector(cells: Cells, place: Place, row: number): Vector | null {
  let vector: Vector | ParsedVector | undefined = cells.vectorAt?.(row);
  if (!vector) {
    const cell = cells.cellAt(row);
    if (isList(cell)) {
      if (holdsOnlyNumbers(cell)) return cell;
      return Array.from(cell, (x) => toNumber(x, cells.parser, place, row));
    }
    vector = spelledVector(cell);
    if (!vector) {
      if (readCell(cell) === MISSING) return null;
      throw notANumber(place, row, showCell(cell), "is not a list of numbers");
    }
  }
  if (vector === ELIDED) throw elidedVector(place, row);
  return vector;
}

/** Implements `Frame.numbers`. */
export function cellNumbers(
  cells: Cells,
  width: number,
  part?: number,
): Float64Array {
  const { column, parser, rows, cellAt, locate } = cells;
  if (part !== undefined) {
    const inner = column.parts![part], place = { name: inner.name, locate };
    return cellNumbers({
      column: { name: inner.name, kind: inner.kind, type: inner.type },
      parser: inner.parser,
      rows,
      cellAt: (row) => inner.pick(cellAt(row), place, row),
      locate,
    }, width);
  }
  const { name, kind } = column, place = { name, locate };
  // Where the sample had no value, the model's shape decides.
  if (kind === "vector" || (kind === "empty" && width > 1)) {
    return packVectors(
      place,
      rows,
      width,
      (row) => toVector(cells, place, row),
    );
  }
  const mayBeBoolean = kind === "boolean" || kind === "empty";
  const values = new Float64Array(rows);
  for (let row = 0; row < rows; row++) {
    const cell = cellAt(row);
    values[row] = (mayBeBoolean ? readBoolean(cell) : null) ??
      toNumber(cell, parser, place, row);
  }
  return values;
}
