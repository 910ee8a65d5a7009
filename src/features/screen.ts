import { DualmeansError } from "../base/errors.ts";
import { MAX_MAGNITUDE, MIN_MAGNITUDE } from "../base/limits.ts";
import { nameValue } from "../base/text/center_names.ts";
import type { FeatureChunk } from "../base/types/chunk.ts";
import type { Space } from "../base/types/space.ts";
import {
  type PointFields,
  slicePoints,
  valuesOf,
} from "../compute/points/points.ts";
import type { Team } from "../compute/threads/team.ts";
import { copyRows } from "./copy_rows.ts";
import type { Encoding } from "./encodings/encoding.ts";
import { encodeAll, encodingsOf } from "./space.ts";
import { rowBytes } from "./stored_rows.ts";

/** Weights multiply squares, so their range is the narrower one. */
const MAX_WEIGHT = 1e50;
const MIN_WEIGHT = 1e-50;

/** Rows are copied in pieces that stay in the cache while they are screened. */
const PIECE_BYTES = 32_768;

const LEAST_PIECE_ROWS = 16;

function checkWeight(chunk: FeatureChunk, row: number, weight: number): void {
  if (weight === 0 || (weight >= MIN_WEIGHT && weight <= MAX_WEIGHT)) return;
  throw new DualmeansError(
    "INVALID_WEIGHT",
    `Cannot use ${chunk.locate(row)} as its weight in column ` +
      `${JSON.stringify(chunk.layout.weightColumn)} is ` +
      `${Number.isNaN(weight) ? "missing" : weight}: a weight must be 0, ` +
      `or from ${MIN_WEIGHT} to ${MAX_WEIGHT}`,
  );
}

/** Lets only finite rows of positive weight into the heap, and counts the rest. */
export class Screen {
  skippedRows = 0;
  weightlessRows = 0;
  readonly #team: Team;
  readonly #skipsMissing: boolean;
  readonly #space: Space;
  readonly #admissions: NonNullable<Encoding["admit"]>[];
  #largest = 0;

  /** Rows enter `space`; unless that is plain, they must be stored as float64. */
  constructor(team: Team, skipsMissing: boolean, space: Space) {
    this.#space = space;
    this.#admissions = encodingsOf(space).flatMap(({ admit }) => admit ?? []);
    this.#team = team;
    this.#skipsMissing = skipsMissing;
  }

  /** Copies `out.count` rows from `start` on, and returns how many stay. */
  admit(chunk: FeatureChunk, start: number, out: PointFields): number {
    const pieceRows = Math.max(
      LEAST_PIECE_ROWS,
      Math.floor(PIECE_BYTES / rowBytes(chunk.layout)),
    );
    let kept = 0;
    for (let done = 0; done < out.count; done += pieceRows) {
      const piece = slicePoints(
        out,
        kept,
        Math.min(pieceRows, out.count - done),
      );
      kept += this.#admitPiece(chunk, start + done, piece);
    }
    return kept;
  }

  /** Refuses data so small that all its rows would seem the same. */
  checkScale(): void {
    if (this.#largest === 0 || this.#largest >= MIN_MAGNITUDE) return;
    throw new DualmeansError(
      "INVALID_VALUE",
      `Cannot cluster as no value exceeds ${this.#largest}, too small to ` +
        `square: scale the data up to ${MIN_MAGNITUDE} or more`,
    );
  }

  #admitPiece(chunk: FeatureChunk, start: number, out: PointFields): number {
    const { heap, core } = this.#team, { count, dims, isNarrow } = out;
    copyRows(chunk, start, count, valuesOf(heap, out));
    let largest = core.largestMagnitude(out.values, count * dims, isNarrow);
    let isClean = largest <= MAX_MAGNITUDE && this.#admissions.length === 0;
    if (chunk.weights) {
      const weights = heap.f64(out.weights, count);
      weights.set(chunk.weights.subarray(start, start + count));
      for (let row = 0; row < count && isClean; row++) {
        isClean = weights[row] >= MIN_WEIGHT && weights[row] <= MAX_WEIGHT;
      }
    }
    const kept = isClean ? count : this.#sift(chunk, start, out);
    if (!isClean) {
      largest = core.largestMagnitude(out.values, kept * dims, isNarrow);
    }
    this.#largest = Math.max(this.#largest, largest);
    if (!isNarrow) {
      encodeAll(heap.f64(out.values, kept * dims), dims, this.#space);
    }
    return kept;
  }

  #sift(chunk: FeatureChunk, start: number, out: PointFields): number {
    const { heap } = this.#team, { count, dims } = out;
    const values = valuesOf(heap, out);
    const weights = chunk.weights && heap.f64(out.weights, count);
    let kept = 0;
    for (let row = 0; row < count; row++) {
      const first = row * dims;
      let dim = 0;
      while (dim < dims && Math.abs(values[first + dim]) <= MAX_MAGNITUDE) {
        dim++;
      }
      if (dim < dims) {
        this.#skipOrRefuse(chunk, start + row, dim, values[first + dim]);
        continue;
      }
      if (weights) {
        checkWeight(chunk, start + row, weights[row]);
        if (weights[row] === 0) {
          this.weightlessRows++;
          continue;
        }
        weights[kept] = weights[row];
      }
      const fault = this.#admitRow(values as Float64Array, first, dims);
      if (fault !== null) {
        this.#skipOrRefuseRow(chunk, start + row, fault);
        continue;
      }
      if (kept < row) values.copyWithin(kept * dims, first, first + dims);
      kept++;
    }
    return kept;
  }

  #admitRow(values: Float64Array, start: number, dims: number): string | null {
    for (const admit of this.#admissions) {
      const fault = admit(values, start, dims);
      if (fault !== null) return fault;
    }
    return null;
  }

  #skipOrRefuseRow(chunk: FeatureChunk, row: number, fault: string): void {
    this.skippedRows++;
    if (this.#skipsMissing) return;
    throw new DualmeansError(
      "MISSING_VALUE",
      `Cannot use ${chunk.locate(row)} as ${fault}: skip such rows with ` +
        'missing: "skip" (--missing skip)',
    );
  }

  #skipOrRefuse(
    chunk: FeatureChunk,
    row: number,
    dim: number,
    value: number,
  ): void {
    if (this.#skipsMissing && !Number.isFinite(value)) {
      this.skippedRows++;
      return;
    }
    const problem = `Cannot use ${chunk.locate(row)} as ` +
      `${nameValue(chunk.layout, dim)} is ` +
      `${Number.isNaN(value) ? "missing or NaN" : value}`;
    throw Number.isFinite(value)
      ? new DualmeansError(
        "INVALID_VALUE",
        `${problem}, too large to square: keep values within ±${MAX_MAGNITUDE}`,
      )
      : new DualmeansError(
        "MISSING_VALUE",
        `${problem}: fill it in, or skip such rows with missing: "skip" ` +
          "(--missing skip)",
      );
  }
}
