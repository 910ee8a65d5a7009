// Views a caller's typed array as frames, without a copy.

import { DualmeansError } from "../../base/errors.ts";
import { counted } from "../../base/text/counts.ts";
import { type Frame, locateRows } from "../../base/types/frame.ts";
import type { FlatRows } from "../../base/types/source.ts";
import { frameRows } from "../frames/limits.ts";
import { isList } from "../text/cell_shapes.ts";
import { arrayFrame, MATRIX_COLUMN, numberColumn } from "./array_frame.ts";
import type { StoredNumbers } from "./column_array.ts";

const FITS_FLOAT32 = /^(Float(16|32)|(Int|Uint)(8|16))/;

/** Whether it is meant as flat rows, be they sound or not. */
export function isFlat(source: unknown): source is FlatRows {
  return isList(Object(source).values);
}

function faultOf({ values, width }: FlatRows): string | null {
  if (Array.isArray(values)) {
    return "The values are a plain array. Pass Float64Array.from(values).";
  }
  if (!Number.isInteger(width) || width < 1) {
    return `The width is ${width}. Set it to the number of values in a row.`;
  }
  return values.length % width === 0
    ? null
    : `The ${counted(values.length, "value")} do not make whole rows of ` +
      `${width}. Check the width.`;
}

/** The kernels take neither clamped bytes nor float16. */
function readable(part: StoredNumbers, type: string): StoredNumbers {
  if (type === "Float16") return new Float32Array(part as ArrayLike<number>);
  if (type !== "Uint8Clamped") return part;
  return new Uint8Array(part.buffer, part.byteOffset, part.length);
}

/** One vector column, as rows that are arrays give. */
export function* flatFrames(
  source: FlatRows,
  origin: string,
): Generator<Frame> {
  const fault = faultOf(source);
  if (fault) throw new DualmeansError("INVALID_SOURCE", fault);
  const { width } = source, all = source.values as StoredNumbers;
  const type = all[Symbol.toStringTag].replace("Array", "");
  const columns = [
    numberColumn(MATRIX_COLUMN, type, FITS_FLOAT32.test(type), width),
  ];
  const total = all.length / width, most = frameRows(width);
  for (let first = 0; first < total; first += most) {
    const rows = Math.min(most, total - first);
    const part = all.subarray(first * width, (first + rows) * width);
    const array = { values: readable(part, type), width };
    const locate = locateRows(origin, first);
    yield arrayFrame({ origin, columns, rows, locate }, () => array);
  }
}
