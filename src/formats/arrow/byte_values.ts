// Reads the bytes of Arrow's text and binary values, in each of their layouts.

import { type Data, DataType, type Field } from "../../base/deps/arrow.ts";
import { viewOf } from "../bytes/byte_reader.ts";
import { EXTENSION_KEY } from "./types.ts";

const VIEW_BYTES = 16;
/** A value of up to this length lies within its view. */
const INLINE_BYTES = 12;

export function isText(type: DataType): boolean {
  return DataType.isUtf8(type) || DataType.isLargeUtf8(type) ||
    DataType.isUtf8View(type);
}

export function isBytes(type: DataType): boolean {
  return DataType.isBinary(type) || DataType.isLargeBinary(type) ||
    DataType.isBinaryView(type) || DataType.isFixedSizeBinary(type);
}

export function isUuid(field?: Field): boolean {
  return field?.metadata.get(EXTENSION_KEY) === "arrow.uuid" &&
    String(field.type) === "FixedSizeBinary[16]";
}

/** Gives a view of each row's bytes. */
export function bytesOf(data: Data): (row: number) => Uint8Array {
  const { type, valueOffsets, stride, variadicBuffers } = data;
  const values: Uint8Array = data.values;
  if (valueOffsets) {
    return (row) =>
      values.subarray(Number(valueOffsets[row]), Number(valueOffsets[row + 1]));
  }
  if (DataType.isFixedSizeBinary(type)) {
    return (row) => values.subarray(row * stride, (row + 1) * stride);
  }
  const views = viewOf(values);
  return (row) => {
    const at = row * VIEW_BYTES, length = views.getUint32(at, true);
    if (length <= INLINE_BYTES) return values.subarray(at + 4, at + 4 + length);
    const buffer = variadicBuffers[views.getUint32(at + 8, true)];
    const start = views.getUint32(at + 12, true);
    if (start + length <= buffer?.length) {
      return buffer.subarray(start, start + length);
    }
    throw new Error("a value lies outside its buffer");
  };
}
