// Reads the vectors of .fvecs, .ivecs and .bvecs files as one column.

import { damaged } from "../../base/text/messages.ts";
import { locateRows } from "../../base/types/frame.ts";
import {
  arrayFrame,
  MATRIX_COLUMN,
  numberColumn,
} from "../arrays/array_frame.ts";
import { type ByteReader, viewOf } from "../bytes/byte_reader.ts";
import type { InputFrame } from "../frames/input_frame.ts";
import { frameRows } from "../frames/limits.ts";
import { COUNT_BYTES, type VecsKind } from "./detect_vecs.ts";

const ELEMENTS = {
  f: { Values: Float32Array, type: "float32" },
  i: { Values: Int32Array, type: "int32" },
  b: { Values: Uint8Array, type: "uint8" },
} as const;

/** Reads bytes in which `detectVecs` found this kind. */
export async function* vecsFrames(
  reader: ByteReader,
  kind: VecsKind,
  origin: string,
): AsyncGenerator<InputFrame> {
  const { Values, type } = ELEMENTS[kind];
  const width = viewOf(await reader.peek(COUNT_BYTES)).getInt32(0, true);
  const columns = [numberColumn(MATRIX_COLUMN, type, kind !== "i", width)];
  const rowBytes = width * Values.BYTES_PER_ELEMENT;
  const stride = COUNT_BYTES + rowBytes;
  const bytes = new Uint8Array(frameRows(width) * stride);
  const view = viewOf(bytes);
  for (let before = 0, filled; (filled = await reader.fill(bytes)) > 0;) {
    const locate = locateRows(origin, before);
    let rows = 0;
    for (let at = 0; at < filled; at += stride, rows++) {
      const count = view.getInt32(at, true);
      if (at + COUNT_BYTES <= filled && count !== width) {
        throw damaged(locate(rows), `it has ${count} values, not ${width}`);
      }
      if (at + stride > filled) throw damaged(locate(rows), "it is cut off");
      bytes.copyWithin(rows * rowBytes, at + COUNT_BYTES, at + stride);
    }
    const values = new Values(bytes.buffer, 0, rows * width);
    yield arrayFrame(
      { origin, columns, rows, locate },
      () => ({ values, width }),
    );
    before += rows;
  }
}
