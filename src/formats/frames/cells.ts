// The values of any frame, one at a time, and their text.

import { jsonText } from "../../base/text/safe_text.ts";
import type { ColumnCells, InputFrame } from "./input_frame.ts";

/** A decimal number that float64 might round. */
export class Digits {
  constructor(readonly text: string) {}
}

/** JavaScript prints a negative zero without its sign. */
function plainText(value: unknown): string {
  return Object.is(value, -0) ? "-0.0" : String(value);
}

/** A cell as JSON. A `Map` is an object, whatever its keys are called. */
export function cellToJson(value: unknown): string {
  if (value == null || Number.isNaN(value)) return "null";
  if (typeof value === "string") return jsonText(value);
  // JSON has no infinity, but parsers read this as one.
  if (typeof value !== "object") {
    return plainText(value).replace("Infinity", "1e999");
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
  return typeof value === "object" ? cellToJson(value) : plainText(value);
}

/** The cells at each position, or nothing at −1. Only one column is read at a time. */
export async function cellsAt(
  frame: InputFrame,
  positions: Iterable<number>,
): Promise<ColumnCells[]> {
  const columns: ColumnCells[] = [];
  for (const position of positions) {
    const isAbsent = position < 0 || frame.rows === 0;
    columns.push(isAbsent ? () => undefined : await frame.cells(position));
  }
  return columns;
}
