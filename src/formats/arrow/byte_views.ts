// Reads the values of text and binary columns as views of their bytes.

import type { Place } from "../frames/vectors.ts";
import { nullTest, refuse, scalars } from "./numbers.ts";
import { type DataShape, TYPE, withChanges } from "./shapes.ts";

/** Gives a row's bytes, or null for a null row. */
export type ByteValues = (row: number) => Uint8Array | null;

const VIEW_BYTES = 16;
const MAX_INLINE_BYTES = 12;

function range(
  bytes: Uint8Array | undefined,
  start: number,
  end: number,
  place: Place,
): Uint8Array {
  if (start === end) return new Uint8Array(0);
  if (!bytes || !(start >= 0 && start < end && end <= bytes.length)) {
    refuse(place, "a value lies outside it");
  }
  return bytes.subarray(start, end);
}

function dictionaryValues(data: DataShape, place: Place): ByteValues {
  const { length, dictionary } = data;
  const keys = scalars(
    withChanges(data, { type: { typeId: TYPE.int }, nullCount: 0 }),
    0,
    length,
    place,
  );
  const parts = dictionary?.data ?? [];
  const readers = parts.map((part) => byteValues(part, place));
  return (row) => {
    for (let i = 0, key = keys[row]; key >= 0 && i < parts.length; i++) {
      if (key < parts[i].length) return readers[i](key);
      key -= parts[i].length;
    }
    return refuse(place, "a key is not in its dictionary");
  };
}

function presentValues(data: DataShape, place: Place): ByteValues {
  const { type: { typeId }, valueOffsets, variadicBuffers } = data;
  if (typeId === TYPE.dictionary) return dictionaryValues(data, place);
  const values = data.values as Uint8Array;
  if (typeId !== TYPE.utf8View && typeId !== TYPE.binaryView) {
    const startOf = (row: number) => Number(valueOffsets?.[row]);
    return (row) => range(values, startOf(row), startOf(row + 1), place);
  }
  return (row) => {
    const entry = range(
      values,
      row * VIEW_BYTES,
      (row + 1) * VIEW_BYTES,
      place,
    );
    const view = new DataView(entry.buffer, entry.byteOffset, VIEW_BYTES);
    const [size, buffer, at] = [0, 8, 12].map((i) => view.getInt32(i, true));
    return size <= MAX_INLINE_BYTES
      ? range(entry, 4, 4 + size, place)
      : range(variadicBuffers?.[buffer], at, at + size, place);
  };
}

/** The values of a text or binary column of any layout, or of a dictionary of them. */
export function byteValues(data: DataShape, place: Place): ByteValues {
  const isNull = nullTest(data, place), present = presentValues(data, place);
  return isNull ? (row) => isNull(row) ? null : present(row) : present;
}
