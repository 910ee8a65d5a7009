// Reads libsvm text as dense vectors. A first pass finds the range of the
// indices, as the highest may be on the last line.

import { DualmeansError } from "../../base/errors.ts";
import { option, quote, subject } from "../../base/text/messages.ts";
import type { Column, ReadContext } from "../../base/types/frame.ts";
import { arrayFrame, MATRIX_COLUMN } from "../arrays/array_frame.ts";
import type { ColumnArray } from "../arrays/column_array.ts";
import { type ByteInput, ByteReader } from "../bytes/byte_reader.ts";
import { rereadable } from "../bytes/rereadable.ts";
import type { InputFrame } from "../frames/input_frame.ts";
import { frameRows } from "../frames/limits.ts";
import { type SparseRow, sparseRows } from "./sparse_rows.ts";

/**
 * A file that counts from 0 need not use that index. So the name carries the
 * fact into a model, and from there to the files that the model labels.
 */
const ZERO_BASED_COLUMN = `${MATRIX_COLUMN}0`;

/** The first frame is short, as a model may ask for much longer vectors. */
const FIRST_FRAME_ROWS = 32;

const NOTES = ["label", "qid", "comment"] as const;
type Note = typeof NOTES[number];

interface Survey {
  hasIndexZero: boolean;
  highest: number;
  /** For each note that some row has: whether it is always a number. */
  readonly notes: Map<Note, boolean>;
}

/** Longer integers are keys, which float64 would round. */
function isExactNumber(text: string): boolean {
  return Number.isFinite(Number(text)) && !/^[+-]?\d{16,}$/.test(text);
}

async function survey(reader: ByteReader, origin: string): Promise<Survey> {
  const found: Survey = { hasIndexZero: false, highest: 0, notes: new Map() };
  for await (const rows of sparseRows(reader, origin, { needsValues: false })) {
    for (const row of rows) {
      for (const index of row.indices) {
        if (index === 0) found.hasIndexZero = true;
        if (index > found.highest) found.highest = index;
      }
      for (const note of NOTES) {
        const text = row[note];
        if (text === null || found.notes.get(note) === false) continue;
        found.notes.set(note, note !== "comment" && isExactNumber(text));
      }
    }
  }
  return found;
}

/** The name of the vectors, and the index of their first value. */
function chooseBase(
  { hasIndexZero }: Survey,
  origin: string,
  context: ReadContext,
) {
  const wanted = context.columns ?? [];
  if (hasIndexZero && wanted.includes(MATRIX_COLUMN)) {
    context.warn(
      `The indices of ${origin} count from 0, so index 0 is read as the ` +
        `first value of ${quote(MATRIX_COLUMN)}. If a file that counts from ` +
        `0 was fitted under that name, fit it with ${option("columns")} set ` +
        `to ${ZERO_BASED_COLUMN}.`,
    );
    return { name: MATRIX_COLUMN, base: 0 };
  }
  return hasIndexZero || wanted.includes(ZERO_BASED_COLUMN)
    ? { name: ZERO_BASED_COLUMN, base: 0 }
    : { name: MATRIX_COLUMN, base: 1 };
}

function noteColumn(name: Note, isNumber: boolean): Column {
  return isNumber
    ? { name, kind: "number", type: "a number", standby: "named" }
    : { name, kind: "other", type: "text" };
}

function noteArray(rows: readonly SparseRow[], column: Column): ColumnArray {
  const texts = rows.map((row) => row[column.name as Note]);
  return column.kind === "number"
    ? { values: Float64Array.from(texts, (text) => Number(text ?? NaN)) }
    : { texts };
}

function denseArray(
  rows: readonly SparseRow[],
  base: number,
  width: number,
  locate: (row: number) => string,
): ColumnArray {
  const dense = new Float64Array(rows.length * width);
  rows.forEach(({ indices, values }, row) => {
    for (let i = 0; i < indices.length; i++) {
      const at = indices[i] - base;
      if (at < width) dense[row * width + at] = values[i];
      else if (values[i] !== 0) {
        throw new DualmeansError(
          "INVALID_VALUE",
          `${subject(locate(row))} has index ${indices[i]}, but the model or ` +
            `the first input ends at ${
              width + base - 1
            }. Remove that pair, or ` +
            "fit all the files as one, joined with cat.",
        );
      }
    }
  });
  return { values: dense, width };
}

/** Reads text for which `isLibsvm` holds. */
export async function* libsvmFrames(
  input: ByteInput,
  context: ReadContext,
): AsyncGenerator<InputFrame> {
  const { origin } = input, file = await rereadable(input);
  const open = () => ByteReader.within(file, 0, file.size);
  const found = await survey(open(), origin);
  const { name, base } = chooseBase(found, origin, context);
  const columns = NOTES.filter((note) => found.notes.has(note))
    .map((note) => noteColumn(note, found.notes.get(note)!))
    .concat({ name, kind: "vector", type: "a list of numbers" });
  let width = Math.max(1, found.highest + 1 - base);
  let most = FIRST_FRAME_ROWS;
  for await (const all of sparseRows(open(), origin, { needsValues: true })) {
    for (; all.length > 0; most = frameRows(width)) {
      const rows = all.splice(0, most), lines = rows.map(({ line }) => line);
      const locate = (row: number) => `line ${lines[row]} of ${origin}`;
      yield arrayFrame(
        { origin, columns, rows: rows.length, locate },
        (column, expected) =>
          columns[column].kind === "vector"
            ? denseArray(rows, base, width = expected || width, locate)
            : noteArray(rows, columns[column]),
      );
    }
  }
}
