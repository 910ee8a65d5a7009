// The rules for vector columns, the same in every format.

import { DualmeansError } from "../../base/errors.ts";
import { MAX_DIMS } from "../../base/limits.ts";
import { checkLimit, option, quote } from "../../base/text/messages.ts";
import { MAX_COLUMN_VALUES } from "./limits.ts";

/** One column of one frame, as messages name it. */
export interface Place {
  readonly name: string;
  locate(row: number): string;
}

/** A vector that is zero except at its `indices`, which count from 0. */
export interface SparseVector {
  readonly size: number;
  readonly indices: ArrayLike<number>;
  readonly values: ArrayLike<number>;
}

export type Vector = ArrayLike<number> | SparseVector;

export function lengthOf(vector: Vector): number {
  return "size" in vector ? vector.size : vector.length;
}

function refuseLength(
  place: Place,
  row: number,
  length: number,
  width: number,
): never {
  throw new DualmeansError(
    "INVALID_VALUE",
    `In ${place.locate(row)}, ${quote(place.name)} has ` +
      (length === 0 ? "no values" : `${length} values, not ${width}`) +
      ". Give every vector the same length, or choose other columns with " +
      `${option("columns")}.`,
  );
}

function checkSize(place: Place, rows: number, width: number): void {
  const name = quote(place.name);
  checkLimit(`the length of ${name}`, width, MAX_DIMS, "use shorter vectors");
  checkLimit(
    `the number of values in one batch of ${name}`,
    rows * width,
    MAX_COLUMN_VALUES,
    "write smaller batches",
  );
}

/**
 * The length that every vector of a column has, or 0 if all are null and
 * none is `expected`. `lengthAt` gives null for a null row. If the rows are
 * known to be alike, the first speaks for all.
 */
export function commonWidth(
  place: Place,
  rows: number,
  expected: number,
  lengthAt: (row: number) => number | null,
  areAlike = false,
): number {
  let width = expected;
  const checked = areAlike ? Math.min(1, rows) : rows;
  for (let row = 0; row < checked; row++) {
    const length = lengthAt(row);
    if (length === null) continue;
    width ||= length;
    if (length !== width || length === 0) {
      refuseLength(place, row, length, width);
    }
  }
  checkSize(place, rows, width);
  return width;
}

/** Whether each value has an index of its own within the vector. */
function isSound({ size, indices, values }: SparseVector): boolean {
  const places = Array.from(indices);
  return Number.isInteger(size) && size >= 0 &&
    places.length === values.length && new Set(places).size === places.length &&
    places.every((at) => Number.isInteger(at) && at >= 0 && at < size);
}

/**
 * Packs one vector per row into `[rows, width]`, with NaN for a null one. Each
 * is copied before the next is asked for.
 */
export function packVectors(
  place: Place,
  rows: number,
  expected: number,
  vectorAt: (row: number) => Vector | null,
): Float64Array {
  let width = expected;
  let packed: Float64Array | undefined;
  for (let row = 0; row < rows; row++) {
    const vector = vectorAt(row);
    if (!vector) {
      packed?.fill(NaN, row * width, (row + 1) * width);
      continue;
    }
    if ("size" in vector && !isSound(vector)) {
      throw new DualmeansError(
        "INVALID_VALUE",
        `The sparse vector in column ${quote(place.name)} at ` +
          `${place.locate(row)} has indices that do not fit its size or its ` +
          "values. Give each value one index of its own, below the size.",
      );
    }
    const length = lengthOf(vector), at = row * (width ||= length);
    if (length !== width || length === 0) {
      refuseLength(place, row, length, width);
    }
    if (!packed) checkSize(place, rows, width);
    packed ??= new Float64Array(rows * width).fill(NaN, 0, at);
    if ("size" in vector) {
      const { indices, values } = vector;
      for (let i = 0; i < values.length; i++) {
        packed[at + indices[i]] = values[i];
      }
    } else packed.set(vector, at);
  }
  checkSize(place, rows, width);
  return packed ?? new Float64Array(rows * width).fill(NaN);
}
