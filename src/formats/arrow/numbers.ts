// Reads an Arrow column as numbers, without a copy wherever its layout allows.

import { DualmeansError } from "../../base/errors.ts";
import { quote } from "../../base/text/messages.ts";
import type { NumberArray } from "../../base/types/chunk.ts";
import { commonWidth, type Place } from "../frames/vectors.ts";
import { type DataShape, TYPE } from "./shapes.ts";
import { fromDecimal, fromFloat16, fromInt64 } from "./wide_numbers.ts";

/** Batches share their dictionaries, so each is converted once. */
const dictionaries = new WeakMap<object, Float64Array>();

export function refuse(place: Place, fault: string): never {
  throw new DualmeansError(
    "MALFORMED_INPUT",
    `Column ${quote(place.name)} is damaged from ${place.locate(0)} on ` +
      `(${fault}). Write the Arrow data again.`,
  );
}

/** A test for null rows, or null if there are none. */
export function nullTest(
  data: DataShape,
  place: Place,
): ((row: number) => boolean) | null {
  if (data.nullCount === 0) return null;
  const { nullBitmap: bitmap, offset, length } = data;
  if (!bitmap || bitmap.length * 8 < offset + length) {
    refuse(place, "its null bitmap is too short");
  }
  return (row: number) =>
    !(bitmap[(offset + row) >>> 3] & (1 << ((offset + row) & 7)));
}

/** The stored values from `start` to `end`, or the keys of a dictionary. */
function storedValues(
  { type, values, stride, offset }: DataShape,
  start: number,
  end: number,
  place: Place,
): NumberArray {
  const words = (size: number) => {
    if (end * size * 4 > values.byteLength) refuse(place, "it is too short");
    const at = values.byteOffset + start * size * 4;
    return new Uint32Array(values.buffer, at, (end - start) * size);
  };
  if (type.typeId === TYPE.bool) {
    if (offset + end > values.length * 8) refuse(place, "it is too short");
    const bits = values as Uint8Array, first = offset + start;
    return new Uint8Array(end - start).map((_, i) =>
      bits[(first + i) >>> 3] >>> ((first + i) & 7) & 1
    );
  }
  if (type.typeId === TYPE.decimal) {
    const size = (type.bitWidth ?? 128) / 32;
    if (offset > 0 && stride !== size) {
      throw new DualmeansError(
        "UNSUPPORTED_INPUT",
        `Column ${quote(place.name)} holds ${size * 32}-bit decimals, ` +
          "which apache-arrow misplaces in a slice. Pass whole batches.",
      );
    }
    return fromDecimal(words(size), size, type.scale!);
  }
  if (values instanceof BigInt64Array) return fromInt64(words(2), true);
  if (values instanceof BigUint64Array) return fromInt64(words(2), false);
  if (end > values.length) refuse(place, "it is too short");
  const range = (values as NumberArray).subarray(start, end);
  const isHalf = type.typeId === TYPE.float && type.precision === 0;
  return isHalf ? fromFloat16(range as Uint16Array) : range;
}

function dictionaryValues({ dictionary }: DataShape, place: Place) {
  if (!dictionary) return new Float64Array(0);
  let values = dictionaries.get(dictionary);
  if (!values) {
    const parts = dictionary.data.map((d) => scalars(d, 0, d.length, place));
    values = new Float64Array(parts.reduce((n, part) => n + part.length, 0));
    let at = 0;
    for (const part of parts) {
      values.set(part, at);
      at += part.length;
    }
    dictionaries.set(dictionary, values);
  }
  return values;
}

/** A copy that can hold NaN; the caller's buffer is never written to. */
function floatCopy(values: NumberArray): Float32Array | Float64Array {
  return values instanceof Float32Array
    ? values.slice()
    : new Float64Array(values);
}

/** The values from `start` to `end`, with NaN for null. */
export function scalars(
  data: DataShape,
  start: number,
  end: number,
  place: Place,
): NumberArray {
  if (start === end) return new Float32Array(0);
  if (start < 0 || start > end || end > data.length) {
    refuse(place, "it is too short");
  }
  const stored = storedValues(data, start, end, place);
  const isNull = nullTest(data, place);
  const lookup = data.type.typeId === TYPE.dictionary &&
    dictionaryValues(data, place);
  if (!isNull && !lookup) return stored;
  const values = floatCopy(stored);
  for (let i = 0; i < values.length; i++) {
    if (isNull?.(start + i)) values[i] = NaN;
    else if (lookup) {
      values[i] = lookup[stored[i]] ??
        refuse(place, "a key is not in its dictionary");
    }
  }
  return values;
}

/** Gives the position at which each row of a list column starts. */
function listStarts(
  { type: { typeId, listSize }, valueOffsets }: DataShape,
  rows: number,
  place: Place,
): (row: number) => number {
  if (typeId === TYPE.fixedSizeList) return (row) => row * listSize!;
  if (!(valueOffsets?.length > rows)) {
    refuse(place, "its offsets are too short");
  }
  return (row) => Number(valueOffsets[row]);
}

/** Gives each row of a list column, of any length, or null for a null row. */
export function listValues(
  data: DataShape,
  rows: number,
  place: Place,
): (row: number) => NumberArray | null {
  const startOf = listStarts(data, rows, place), first = startOf(0);
  const elements = scalars(data.children[0], first, startOf(rows), place);
  const isNull = nullTest(data, place);
  return (row) =>
    isNull?.(row)
      ? null
      : elements.subarray(startOf(row) - first, startOf(row + 1) - first);
}

function vectors(
  data: DataShape,
  rows: number,
  expected: number,
  place: Place,
): NumberArray {
  const { type: { typeId }, children: [child] } = data;
  const isFixed = typeId === TYPE.fixedSizeList;
  const startOf = listStarts(data, rows, place);
  const isNull = nullTest(data, place);
  const width = commonWidth(
    place,
    rows,
    expected,
    (row) => isNull?.(row) ? null : startOf(row + 1) - startOf(row),
    isFixed && !isNull,
  );
  const first = startOf(0);
  const elements = scalars(child, first, startOf(rows), place);
  if (!isNull) return elements;
  const values = new Float64Array(rows * width).fill(NaN);
  for (let row = 0; row < rows; row++) {
    if (isNull(row)) continue;
    const start = startOf(row) - first;
    values.set(elements.subarray(start, start + width), row * width);
  }
  return values;
}

/** Implements `Frame.numbers` for a number or vector column. */
export function arrowNumbers(
  data: DataShape,
  rows: number,
  width: number,
  place: Place,
): NumberArray {
  if (data.length < rows) refuse(place, "it is too short");
  return data.children.length > 0
    ? vectors(data, rows, width, place)
    : scalars(data, 0, rows, place);
}
