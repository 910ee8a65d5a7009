// The values of any frame, one at a time, and their text.

import { DualmeansError } from "../../errors.ts";
import type { InputFrame } from "../../input/byte_frames.ts";
import { quote } from "../../input/messages.ts";
import { jsonText } from "../safe_text.ts";

/** Gives a column's value in a row: JSON data, a bigint, `Digits` or a `Map`. */
export type Cells = (row: number) => unknown;

/** A decimal number that float64 might round. */
export class Digits {
  constructor(readonly text: string) {}
}

/** A cell as JSON. A `Map` is an object, whatever its keys are called. */
export function cellToJson(value: unknown): string {
  if (value == null || Number.isNaN(value)) return "null";
  if (typeof value === "string") return jsonText(value);
  // JSON has no infinity, but parsers read this as one.
  if (typeof value !== "object") {
    return String(value).replace("Infinity", "1e999");
  }
  if (value instanceof Digits) return value.text;
  if (Array.isArray(value)) return `[${value.map(cellToJson).join()}]`;
  const entries = value instanceof Map ? [...value] : Object.entries(value);
  const members = entries.map(([key, x]) =>
    `${jsonText(key)}:${cellToJson(x)}`
  );
  return `{${members.join()}}`;
}

/** A cell as text: a string as it is, and anything nested as JSON. */
export function cellToText(value: unknown): string {
  if (value == null) return "";
  return typeof value === "object" ? cellToJson(value) : String(value);
}

/** The cells at a position, or nothing at −1. Those of CSV are its text. */
export async function cellsOf(
  frame: InputFrame,
  position: number,
): Promise<Cells> {
  if (position < 0 || frame.rows === 0) return () => undefined;
  if (frame.format === "csv") return (row) => frame.cell(row, position);
  if (frame.format === "rows") {
    const cells = frame.cells(position);
    return (row) => cells[row];
  }
  const { arrowCells } = await import("./arrow_cells.ts");
  if (frame.format === "parquet") {
    const { parquetData } = await import("./parquet_data.ts");
    return arrowCells(await parquetData(frame, position));
  }
  if (frame.schema.fields[position].decoded) {
    return arrowCells(await frame.data(position));
  }
  const { name, type } = frame.columns[position];
  throw new DualmeansError(
    "UNSUPPORTED_INPUT",
    `Cannot write column ${quote(name)} of ${frame.origin} as text, as its ` +
      `type is ${type}: write Arrow instead`,
  );
}

/** As `cellsOf`, for several positions. Only one column is read at a time. */
export async function cellsAt(
  frame: InputFrame,
  positions: Iterable<number>,
): Promise<Cells[]> {
  const columns: Cells[] = [];
  for (const position of positions) {
    columns.push(await cellsOf(frame, position));
  }
  return columns;
}
