// Builds an Arrow column from stored values, with no conversion that rounds.
// The builders of apache-arrow take times as milliseconds in a float64.

import { type Data, DataType, makeData } from "../../base/deps/arrow.ts";
import { validity } from "./build_columns.ts";

type Values = readonly unknown[];

const encoder = new TextEncoder();

function offsetsOf(items: readonly (ArrayLike<unknown> | null | undefined)[]) {
  const offsets = new Int32Array(items.length + 1);
  items.forEach((item, i) => offsets[i + 1] = offsets[i] + (item?.length ?? 0));
  return offsets;
}

function joinBytes(values: Values) {
  const items = values.map((value) =>
    typeof value === "string" ? encoder.encode(value) : value as Uint8Array
  );
  const valueOffsets = offsetsOf(items);
  const data = new Uint8Array(valueOffsets[items.length]);
  items.forEach((item, i) => item && data.set(item, valueOffsets[i]));
  return { valueOffsets, data };
}

/** A decimal's integer, which Parquet may store as big-endian bytes. */
function toInteger(value: unknown): bigint {
  if (!(value instanceof Uint8Array)) return BigInt(value as number | bigint);
  const unsigned = value.reduce((sum, byte) => sum << 8n | BigInt(byte), 0n);
  return BigInt.asIntN(8 * value.length, unsigned);
}

function decimalWords(values: Values, size: number): Uint32Array {
  const words = new BigInt64Array(values.length * size);
  values.forEach((value, row) => {
    let rest = toInteger(value ?? 0);
    for (let i = 0; i < size; i++, rest >>= 64n) words[row * size + i] = rest;
  });
  return new Uint32Array(words.buffer);
}

function fixedValues(type: DataType, values: Values): ArrayBufferView {
  const width = DataType.isFixedSizeBinary(type) ? type.byteWidth : 1;
  const data = new type.ArrayType(values.length * width);
  const bytes = new Uint8Array(data.buffer);
  const size = width * data.BYTES_PER_ELEMENT;
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (value instanceof Uint8Array) bytes.set(value, row * size);
    else if (value != null) data[row] = value;
  }
  return data;
}

function flatten(lists: readonly (Values | null | undefined)[]): unknown[] {
  const items = new Array(offsetsOf(lists)[lists.length]);
  let at = 0;
  for (const list of lists) {
    for (let i = 0; list && i < list.length; i++) items[at++] = list[i];
  }
  return items;
}

function buffersOf(type: DataType, values: Values): object {
  if (DataType.isUtf8(type) || DataType.isBinary(type)) {
    return joinBytes(values);
  }
  if (DataType.isBool(type)) {
    const bits = validity(values.length, (row) => values[row] === true);
    return { data: bits.nullBitmap };
  }
  if (DataType.isDecimal(type)) {
    return { data: decimalWords(values, type.bitWidth / 64) };
  }
  if (DataType.isStruct(type)) {
    const rows = values as readonly (Record<string, unknown> | null)[];
    const children = type.children.map(({ name, type }) =>
      buildData(type, rows.map((row) => row?.[name]))
    );
    return { children };
  }
  if (!type.children) return { data: fixedValues(type, values) };
  // A map is stored as a group whose one member is the list of its entries.
  const lists =
    (DataType.isMap(type)
      ? values.map((group) => group && Object.values(group)[0])
      : values) as readonly (Values | null)[];
  const child = buildData(type.children[0].type, flatten(lists));
  return { valueOffsets: offsetsOf(lists), child };
}

/** The values must suit the type. Null and undefined are null. */
export function buildData(type: DataType, values: Values): Data {
  const nulls = validity(values.length, (row) => values[row] != null);
  return makeData({ type, ...nulls, ...buffersOf(type, values) });
}
