// Reads NumPy's .npy files. Rows in C order go from the file to the stages in
// one buffer, without being looked at.

import { damaged } from "../../base/text/messages.ts";
import { locateRows } from "../../base/types/frame.ts";
import { arrayFrame } from "../arrays/array_frame.ts";
import type { ColumnArray } from "../arrays/column_array.ts";
import { type ByteInput, ByteReader } from "../bytes/byte_reader.ts";
import { rereadable } from "../bytes/rereadable.ts";
import type { InputFrame } from "../frames/input_frame.ts";
import { frameRows } from "../frames/limits.ts";
import { transposer } from "./fortran_order.ts";
import { type NpyHeader, peekHeader } from "./header.ts";
import { rowLayout } from "./row_layout.ts";

type FillRows = (target: Uint8Array, first: number) => Promise<void>;

const FLOAT32_BYTES = 4;

async function openRows(
  input: ByteInput,
  header: NpyHeader,
  rowBytes: number,
): Promise<{ fill: FillRows; rest: ByteReader }> {
  const { reader, origin } = input;
  const cutOff = () =>
    damaged(origin, `it is cut off before its ${header.shape[0]} rows end`);
  if (header.isFortranOrder && header.shape.length > 1) {
    const file = await rereadable(input);
    const end = header.length + header.shape[0] * rowBytes;
    if (end > file.size) throw cutOff();
    const rest = ByteReader.within(file, end, file.size);
    return { fill: transposer(file, header, rowBytes), rest };
  }
  await reader.take(header.length);
  const fill: FillRows = async (target) => {
    if (await reader.fill(target) < target.length) throw cutOff();
  };
  return { fill, rest: reader };
}

/** Reads one array, or several that were saved one after the other. */
export async function* npyFrames(input: ByteInput): AsyncGenerator<InputFrame> {
  const { origin } = input;
  let { reader } = input;
  let before = 0;
  do {
    const header = await peekHeader(reader, origin);
    const { columns, rowBytes, decode } = rowLayout(header, origin);
    const { fill, rest } = await openRows(
      { ...input, reader },
      header,
      rowBytes,
    );
    const [total] = header.shape;
    const most = Math.min(total, frameRows(rowBytes / FLOAT32_BYTES));
    const buffer = new Uint8Array(most * rowBytes);
    let first = 0;
    do {
      const rows = Math.min(most, total - first);
      const bytes = buffer.subarray(0, rows * rowBytes);
      await fill(bytes, first);
      const arrays: ColumnArray[] = [];
      yield arrayFrame(
        { origin, columns, rows, locate: locateRows(origin, before + first) },
        (column) => arrays[column] ??= decode(bytes, column),
      );
      first += rows;
    } while (first < total);
    before += total;
    // For the input's own reader, random access would start at the first array.
    reader = rest === input.reader
      ? new ByteReader((target) => rest.fill(target))
      : rest;
  } while ((await reader.peek(1)).length > 0);
}
