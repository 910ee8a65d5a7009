// Checks a decoded column, since apache-arrow takes every length on trust.

import { type Data, DataType } from "../../base/deps/arrow.ts";

/** Far more digits than 256 bits have, and few enough to print. */
const MAX_SCALE = 1000;

function need(isSound: boolean, fault: string): void {
  if (!isSound) throw new Error(fault);
}

function checkOffsets({ valueOffsets, length }: Data, limit: number): void {
  need(valueOffsets.length > length, "its offsets are too short");
  let last = 0;
  for (let i = 0; i <= length; i++) {
    const offset = Number(valueOffsets[i]);
    need(
      offset >= last && offset <= limit,
      "an offset lies outside its column",
    );
    last = offset;
  }
}

/** Throws unless the buffers hold as many values as the column claims. */
export function checkData(data: Data): Data {
  const { type, length, values, children, nullBitmap, stride } = data;
  children.forEach(checkData);
  if (length === 0 || DataType.isNull(type)) return data;
  if (DataType.isUnion(type)) {
    need(data.typeIds.length >= length, "its tags are too short");
    return data;
  }
  need(
    data.nullCount === 0 || nullBitmap.length * 8 >= length,
    "its null bitmap is too short",
  );
  if (DataType.isDecimal(type)) {
    const isKnown = [32, 64, 128, 256].includes(type.bitWidth);
    need(isKnown && Math.abs(type.scale) <= MAX_SCALE, "impossible decimals");
  }
  if (data.valueOffsets) {
    checkOffsets(data, (children[0] ?? values).length);
    return data;
  }
  const wanted = DataType.isBool(type) ? length / 8 : length * stride;
  const parts = values ? [values] : children;
  need(
    stride >= 0 && parts.every((part) => part.length >= wanted),
    "it is too short",
  );
  return data;
}
