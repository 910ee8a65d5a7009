// A slice shares the bitmaps and the items of its whole, at an offset. Writers
// expect a column to start at its first row, as those of a file do.

import { Data, DataType } from "../../base/deps/arrow.ts";
import { validity } from "./build_columns.ts";

function bitsOf(bits: Uint8Array, { offset, length }: Data): Uint8Array {
  if (offset === 0) return bits;
  const isSet = (at: number) => (bits[at >>> 3] >>> (at & 7) & 1) === 1;
  return validity(length, (row) => isSet(offset + row)).nullBitmap;
}

/** A list column's own items, and its offsets into them. */
function ownItems({ valueOffsets, length, children: [items] }: Data) {
  const offsets: Int32Array | BigInt64Array = valueOffsets;
  const [start, end] = [offsets[0], offsets[length]].map(Number);
  const own = offsets.subarray(0, length + 1);
  return {
    valueOffsets: own instanceof BigInt64Array
      ? own.map((at) => at - own[0])
      : own.map((at) => at - start),
    children: [items.slice(start, end - start)],
  };
}

/** The same values with no offset at any depth. Only bits and offsets are copied. */
export function unsliced(data: Data): Data {
  const { type, length, typeIds, dictionary, variadicBuffers } = data;
  if (DataType.isNull(type)) return new Data(type, 0, length, length);
  const isUnion = DataType.isUnion(type);
  const isShiftedList = !isUnion && data.children.length > 0 &&
    data.valueOffsets?.[0] > 0;
  const { valueOffsets, children } = isShiftedList ? ownItems(data) : data;
  const nullCount = isUnion ? 0 : data.nullCount;
  const buffers = [
    valueOffsets,
    DataType.isBool(type) ? bitsOf(data.values, data) : data.values,
    nullCount > 0 ? bitsOf(data.nullBitmap, data) : undefined,
    typeIds,
  ] as Data["buffers"];
  return new Data(
    type,
    0,
    length,
    nullCount,
    buffers,
    children.map(unsliced),
    dictionary,
    variadicBuffers,
  );
}
