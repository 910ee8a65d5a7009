// Writes typed columns of numbers, and of lists of them, straight from their
// buffers. The text is what `cellToText` or `cellToJson` would give.

import type { Data } from "../../base/deps/arrow.ts";
import { isListType, TYPE, type TypeShape } from "../arrow/shapes.ts";
import { cellToJson, cellToText } from "../frames/cells.ts";
import type { InputFrame } from "../frames/input_frame.ts";
import type { LineBytes } from "./line_bytes.ts";

/** Adds a row's value in one column to the line. */
export type PutField = (row: number) => void;

type Syntax = "csv" | "json";

const [QUOTE, COMMA, OPEN, CLOSE] = new TextEncoder().encode('",[]');

/** Whether the stored values are the numbers themselves, and float64 holds them. */
function isPlain({ typeId, bitWidth, precision }: TypeShape): boolean {
  return typeId === TYPE.float
    ? precision! > 0
    : typeId === TYPE.int && bitWidth! <= 32;
}

function orNull(out: LineBytes, data: Data, syntax: Syntax, put: PutField) {
  if (data.nullCount === 0) return put;
  const text = syntax === "json" ? "null" : "";
  return (row: number) => data.getValid(row) ? put(row) : out.text(text);
}

function scalarField(out: LineBytes, data: Data, syntax: Syntax): PutField {
  // More kinds of array than these two would slow the writing of digits for all.
  const values = data.type.typeId === TYPE.float
    ? data.values
    : new Float64Array(data.values.subarray(0, data.length));
  const rare = syntax === "json" ? cellToJson : cellToText;
  return orNull(out, data, syntax, (row) => out.number(values, row, rare));
}

function listField(out: LineBytes, data: Data, syntax: Syntax): PutField {
  const { valueOffsets, stride, children: [items] } = data;
  const putItem = scalarField(out, items, "json");
  const startOf = (row: number) =>
    valueOffsets ? Number(valueOffsets[row]) : row * stride;
  return orNull(out, data, syntax, (row) => {
    const start = startOf(row), end = startOf(row + 1);
    const isQuoted = syntax === "csv" && end - start > 1;
    if (isQuoted) out.byte(QUOTE);
    out.byte(OPEN);
    for (let item = start; item < end; item++) {
      if (item > start) out.byte(COMMA);
      putItem(item);
    }
    out.byte(CLOSE);
    if (isQuoted) out.byte(QUOTE);
  });
}

/** The writer of a column, or null if it has to be written cell by cell. */
export async function numberField(
  out: LineBytes,
  frame: InputFrame,
  position: number,
  syntax: Syntax,
): Promise<PutField | null> {
  if (position < 0 || frame.rows === 0 || !frame.data) return null;
  const { kind, value } = frame.columns[position];
  const isNumeric = kind === "number" || kind === "vector";
  if (!isNumeric || value !== undefined) return null;
  const data = await frame.data(position);
  if (isPlain(data.type)) return scalarField(out, data, syntax);
  const isPlainList = isListType(data.type) && isPlain(data.children[0].type);
  return isPlainList ? listField(out, data, syntax) : null;
}
