import type { FeatureChunk, FeatureLayout } from "../chunk.ts";
import { DualmeansError } from "../errors.ts";
import { MAX_MAGNITUDE, MIN_MAGNITUDE } from "../limits.ts";
import { type PointFields, valuesOf } from "../memory/points.ts";
import type { Team } from "../pool/team.ts";
import { applyScales, normalize, type Space } from "../space/space.ts";
import { copyRows } from "./copy_rows.ts";

/** Weights multiply squares, so their range is the narrower one. */
const MAX_WEIGHT = 1e50;
const MIN_WEIGHT = 1e-50;

function nameValue({ features }: FeatureLayout, dim: number): string {
  let feature = 0, position = dim;
  while (position >= features[feature].width) {
    position -= features[feature++].width;
  }
  const { name, isVector } = features[feature];
  const column = `column ${JSON.stringify(name)}`;
  return isVector ? `element ${position} of ${column}` : column;
}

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
  #largest = 0;

  /** Rows enter `space`; unless that is plain, they must be stored as float64. */
  constructor(team: Team, skipsMissing: boolean, space: Space) {
    this.#space = space;
    this.#team = team;
    this.#skipsMissing = skipsMissing;
  }

  /** Copies `out.count` rows from `start` on, and returns how many stay. */
  admit(chunk: FeatureChunk, start: number, out: PointFields): number {
    const { heap, core } = this.#team, { count, dims, isNarrow } = out;
    copyRows(chunk, start, count, valuesOf(heap, out));
    let largest = core.largestMagnitude(out.values, count * dims, isNarrow);
    let isClean = largest <= MAX_MAGNITUDE && this.#space.metric !== "cosine";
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
    if (this.#space.scales) {
      applyScales(heap.f64(out.values, kept * dims), this.#space);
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

  #sift(chunk: FeatureChunk, start: number, out: PointFields): number {
    const { heap } = this.#team, { count, dims } = out;
    const values = valuesOf(heap, out);
    const weights = chunk.weights && heap.f64(out.weights, count);
    const isCosine = this.#space.metric === "cosine";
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
      if (isCosine && !normalize(values as Float64Array, first, dims)) {
        this.#skipOrRefuseZero(chunk, start + row);
        continue;
      }
      if (kept < row) values.copyWithin(kept * dims, first, first + dims);
      kept++;
    }
    return kept;
  }

  #skipOrRefuseZero(chunk: FeatureChunk, row: number): void {
    this.skippedRows++;
    if (this.#skipsMissing) return;
    throw new DualmeansError(
      "MISSING_VALUE",
      `Cannot use ${
        chunk.locate(row)
      } as it is zero, and so has no direction ` +
        'to compare by cosine: skip such rows with missing: "skip" (--missing skip)',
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
