// Turns the stored values of a leaf into Arrow's buffers.

import {
  type arrow,
  type Data,
  DataType,
  makeData,
} from "../../../base/deps/arrow.ts";
import { validity } from "../../arrow/build_columns.ts";
import { viewOf } from "../../bytes/byte_reader.ts";
import { copyBytes, type Values, VARYING, wordsOf } from "../pages/buffers.ts";
import { fromInt96 } from "./int96.ts";

/** How many places a field has, and which of them are null. */
export interface Nulls {
  readonly length: number;
  readonly nullCount: number;
  readonly nullBitmap?: Uint8Array;
}

const isSet = (bitmap: Uint8Array, i: number) =>
  (bitmap[i >>> 3] >>> (i & 7) & 1) === 1;

/** Parquet stores a decimal as an integer, or as bytes with the highest first. */
function toDecimals(
  values: Values,
  size: number,
  isInteger: boolean,
): Uint8Array {
  const { count, width, ends, bytes: { content } } = values;
  const target = new Uint8Array(count * size);
  for (let i = 0, start = 0; i < count; i++) {
    const end = width === VARYING ? ends[i] : start + width,
      length = end - start;
    const [lowest, step] = isInteger ? [start, 1] : [end - 1, -1];
    const isNegative = length > 0 &&
      content[lowest + step * (length - 1)] > 127;
    const sign = isNegative ? 255 : 0;
    for (let byte = 0; byte < Math.max(size, length); byte++) {
      const value = byte < length ? content[lowest + step * byte] : sign;
      if (byte < size) target[i * size + byte] = value;
      else if (value !== sign) {
        throw new Error("a decimal exceeds its precision");
      }
    }
    if (target[(i + 1) * size - 1] > 127 !== isNegative) {
      throw new Error("a decimal exceeds its precision");
    }
    start = end;
  }
  return target;
}

/** The values in Arrow's layout of the type, still without nulls. */
function convert(
  values: Values,
  type: DataType,
  isInteger: boolean,
): Uint8Array {
  const { content } = values.bytes;
  if (DataType.isDecimal(type)) {
    return toDecimals(values, type.bitWidth / 8, isInteger);
  }
  if (DataType.isTimestamp(type) && values.width === 12) {
    return new Uint8Array(fromInt96(viewOf(content), type.unit).buffer);
  }
  if (!DataType.isInt(type) || type.bitWidth >= 32) return content;
  const Narrow = type.bitWidth === 8 ? Uint8Array : Uint16Array;
  return new Uint8Array(new Narrow(wordsOf(content)).buffer);
}

function spread(
  dense: Uint8Array,
  size: number,
  { length, nullBitmap }: Nulls,
): Uint8Array {
  if (!nullBitmap) return dense;
  const target = new Uint8Array(length * size);
  const inWords = size % 4 === 0, step = inWords ? size / 4 : size;
  const from = wordsOf(dense), to = wordsOf(target);
  for (let i = 0, at = 0; i < length; i++) {
    if (!isSet(nullBitmap, i)) continue;
    if (!inWords) copyBytes(dense, at, size, target, i * size);
    else {for (let word = 0; word < step; word++) {
        to[i * step + word] = from[at + word];
      }}
    at += step;
  }
  return target;
}

function offsetsOf(
  ends: Int32Array,
  { length, nullBitmap }: Nulls,
): Int32Array {
  const offsets = new Int32Array(length + 1);
  if (!nullBitmap) offsets.set(ends, 1);
  for (let i = 0, at = 0; nullBitmap && i < length; i++) {
    offsets[i + 1] = isSet(nullBitmap, i) ? ends[at++] : offsets[i];
  }
  return offsets;
}

/** The bytes that one value of a fixed type takes in Arrow. */
function sizeOf(type: DataType, storedWidth: number): number {
  if (DataType.isDecimal(type) || DataType.isInt(type)) {
    return type.bitWidth / 8;
  }
  return DataType.isTimestamp(type) ? 8 : storedWidth;
}

/** The column, which shares the values' memory wherever it can. */
export function leafData(
  values: Values,
  type: DataType,
  nulls: Nulls,
  isInteger: boolean,
): Data {
  if (DataType.isNull(type)) return makeData({ type, length: nulls.length });
  if (DataType.isUtf8(type) || DataType.isBinary(type)) {
    const valueOffsets = offsetsOf(values.ends, nulls),
      data = values.bytes.content;
    return makeData({ type: type as arrow.Utf8, ...nulls, valueOffsets, data });
  }
  const dense = convert(values, type, isInteger);
  let data = spread(dense, sizeOf(type, values.width), nulls);
  if (DataType.isBool(type)) {
    const bytes = data;
    data = validity(nulls.length, (row) => bytes[row] !== 0).nullBitmap;
  }
  return makeData({ type: type as arrow.Uint8, ...nulls, data });
}
