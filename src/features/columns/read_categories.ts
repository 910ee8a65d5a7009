// Reads a column as categories, alike in every format.

import { DualmeansError } from "../../base/errors.ts";
import { quote } from "../../base/text/messages.ts";
import type { Category, CategoryColumn } from "../../base/types/chunk.ts";
import type { ColumnCells, Frame } from "../../base/types/frame.ts";
import { type Located, numbersOf } from "./offered_columns.ts";

const BOOLEAN = /^(true|false)$/i;
/** As pandas writes the integers of a column that has gaps. */
const WHOLE = /^(-?\d+)\.0+$/;

/** The category of a cell, or undefined if the cell is a list or a record. */
export function toCategory(cell: unknown): Category | undefined {
  if (cell == null || cell === "" || Number.isNaN(cell)) return null;
  if (cell instanceof Date) return cell.toJSON();
  // A decimal number keeps its digits as `text`.
  const isDigits = typeof cell === "object" && cell.constructor !== Object &&
    "text" in cell;
  if (typeof cell === "object" && !isDigits) return undefined;
  const text = String(isDigits ? cell.text : cell);
  return BOOLEAN.test(text) ? text.toLowerCase() : text.replace(WHOLE, "$1");
}

/** What lies at a path such as `address.city` within a cell. */
function descend(cell: unknown, path: string): unknown {
  if (typeof cell !== "object" || cell === null) return null;
  const entries = cell instanceof Map ? cell : Object.entries(cell);
  for (const [key, value] of entries) {
    if (key === path) return value;
    if (path.startsWith(`${key}.`)) {
      return descend(value, path.slice(key.length + 1));
    }
  }
  return null;
}

async function cellsOf(frame: Frame, column: Located): Promise<ColumnCells> {
  if (column.part !== undefined && column.kind === "number") {
    const numbers = await numbersOf(frame, column, 1);
    return (row) => numbers[row];
  }
  const cells = await frame.cells(column.position);
  if (column.part === undefined) return cells;
  const whole = frame.columns[column.position].name;
  const path = column.name.slice(whole.length + 1);
  return (row) => descend(cells(row), path);
}

async function readColumn(
  frame: Frame,
  column: Located,
): Promise<CategoryColumn> {
  const cells = await cellsOf(frame, column),
    known = new Map<unknown, number>();
  const codes = new Int32Array(frame.rows), categories: Category[] = [];
  for (let row = 0; row < codes.length; row++) {
    const cell = cells(row);
    let code = known.get(cell);
    if (code === undefined) {
      const category = toCategory(cell);
      if (category === undefined) {
        throw new DualmeansError(
          "UNSUPPORTED_INPUT",
          `Column ${quote(column.name)} holds a list or a record in ` +
            `${
              frame.locate(row)
            }, which cannot be a category or a group. Choose a ` +
            "column of text, booleans or integers.",
        );
      }
      known.set(cell, code = categories.push(category) - 1);
    }
    codes[row] = code;
  }
  return { codes, categories };
}

/** Decodes the categorical columns of a frame that has rows. */
export async function readCategories(
  frame: Frame,
  columns: readonly Located[],
): Promise<CategoryColumn[]> {
  const read: CategoryColumn[] = [];
  for (const column of columns) read.push(await readColumn(frame, column));
  return read;
}
