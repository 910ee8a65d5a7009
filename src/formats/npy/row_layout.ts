// The columns that the rows of a NumPy array give.

import { MAX_DIMS } from "../../base/limits.ts";
import { checkLimit, damaged } from "../../base/text/messages.ts";
import type { Column } from "../../base/types/frame.ts";
import { MATRIX_COLUMN, numberColumn } from "../arrays/array_frame.ts";
import type { ColumnArray } from "../arrays/column_array.ts";
import { refuseFormat } from "../bytes/detect_format.ts";
import { MAX_LINE_BYTES } from "../frames/limits.ts";
import { parseElement } from "./elements.ts";
import { isShape, type NpyHeader } from "./header.ts";

interface Field {
  readonly column: Column;
  readonly bytes: number;
  decode(bytes: Uint8Array): ColumnArray;
}

export interface RowLayout {
  readonly columns: readonly Column[];
  readonly rowBytes: number;
  /** One column of whole rows. Call it once, as it may change the bytes. */
  decode(rows: Uint8Array, column: number): ColumnArray;
}

function fieldOf(
  name: string,
  descr: string,
  shape: readonly number[],
  origin: string,
): Field {
  const { kind, type, size, fitsFloat32, decode } = parseElement(descr, origin);
  const count = shape.reduce((product, length) => product * length, 1);
  const what = `the number of values in a row of ${origin}`;
  checkLimit(what, count, MAX_DIMS, "save one row per point");
  const width = shape.length > 0 ? count : undefined;
  if (!(count > 0) || (kind === "text" && width)) {
    const what = `an array of ${count > 0 ? type : "empty rows"}`;
    refuseFormat(origin, what, "save one row of numbers per point");
  }
  return {
    column: kind === "text"
      ? { name, kind: "other", type }
      : numberColumn(name, type, fitsFloat32, width),
    bytes: size * count,
    decode: (bytes) => ({ ...decode(bytes), width }),
  };
}

/** The bytes of one field of every row, end to end. */
function gather(rows: Uint8Array, stride: number, start: number, size: number) {
  if (size === stride) return rows;
  const field = new Uint8Array(rows.length / stride * size);
  for (let from = start, to = 0; from < rows.length; from += stride) {
    for (let i = 0; i < size; i++) field[to++] = rows[from + i];
  }
  return field;
}

/** A field of a structured array, or the length of the padding between two. */
function namedField(entry: unknown, origin: string): Field | number {
  const [label, descr, shape = []] = Array.isArray(entry) ? entry : [];
  // A field that has a title is labelled with both.
  const name: unknown = Array.isArray(label) ? label[1] : label;
  if (typeof name !== "string" || !isShape(shape)) {
    throw damaged(origin, "a field in its header has no name or shape");
  }
  if (typeof descr !== "string") {
    refuseFormat(origin, "an array of nested records", "save flat fields");
  }
  if (name === "" && /^\|V\d{1,7}$/.test(descr)) return Number(descr.slice(2));
  const field = fieldOf(name, descr, shape, origin);
  if (descr !== "|b1") return field;
  const column: Column = shape.length > 0
    ? { ...field.column, standby: "named" }
    : { ...field.column, kind: "boolean" };
  return { ...field, column };
}

export function rowLayout(header: NpyHeader, origin: string): RowLayout {
  const { descr, shape } = header;
  const isStructured = Array.isArray(descr);
  if (shape.length === 0 && !isStructured) parseElement(descr, origin);
  if (shape.length === 0 || (isStructured && shape.length > 1)) {
    const what = `an array of ${shape.length} dimensions`;
    refuseFormat(origin, what, "reshape it to one row per point");
  }
  const name = shape.length > 1 ? MATRIX_COLUMN : "x1";
  const parts = isStructured
    ? descr.map((entry) => namedField(entry, origin))
    : [fieldOf(name, descr, shape.slice(1), origin)];
  const fields: (Field & { start: number })[] = [];
  let rowBytes = 0;
  for (const part of parts) {
    if (typeof part !== "number") fields.push({ ...part, start: rowBytes });
    rowBytes += typeof part === "number" ? part : part.bytes;
  }
  if (fields.length === 0) throw damaged(origin, "its header lists no fields");
  const what = `the size of a row of ${origin}`;
  checkLimit(what, rowBytes, MAX_LINE_BYTES, "save fewer fields");
  return {
    columns: fields.map(({ column }) => column),
    rowBytes,
    decode(rows, column) {
      const { start, bytes, decode } = fields[column];
      return decode(gather(rows, rowBytes, start, bytes));
    },
  };
}
