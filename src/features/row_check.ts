// Decides for one row at a time whether it counts, is left out, or is an error.

import { DualmeansError } from "../base/errors.ts";
import { MAX_MAGNITUDE } from "../base/limits.ts";
import { nameValue } from "../base/text/center_names.ts";
import { option, subject } from "../base/text/messages.ts";
import type { FeatureChunk } from "../base/types/chunk.ts";
import type { Missing, Space } from "../base/types/space.ts";
import type { Encoding } from "./encodings/encoding.ts";
import type { RowCounts } from "./row_counts.ts";
import { encodingsOf } from "./space.ts";

/** Weights multiply squares, so their range is the narrower one. */
const MAX_WEIGHT = 1e50;
const MIN_WEIGHT = 1e-50;

type Values = Float32Array | Float64Array;

export function isUsableWeight(weight: number): boolean {
  return weight >= MIN_WEIGHT && weight <= MAX_WEIGHT;
}

function refuseWeight(chunk: FeatureChunk, row: number, weight: number): never {
  throw new DualmeansError(
    "INVALID_WEIGHT",
    `The weight in column ${JSON.stringify(chunk.layout.weightColumn)} ` +
      `of ${chunk.locate(row)} is ` +
      `${Number.isNaN(weight) ? "missing" : weight}. Make it 0, or a ` +
      `number from ${MIN_WEIGHT} to ${MAX_WEIGHT}.`,
  );
}

function describe(
  chunk: FeatureChunk,
  row: number,
  dim: number,
  x: number,
): string {
  return `In ${chunk.locate(row)}, ${nameValue(chunk.layout, dim)} ` +
    `is ${Number.isNaN(x) ? "missing or NaN" : x}`;
}

export class RowCheck {
  readonly #missing: Missing;
  readonly #counts: RowCounts;
  readonly #mayFill: boolean;
  readonly #admissions: NonNullable<Encoding["admit"]>[];
  readonly #ranges: NonNullable<Encoding["ranges"]>;

  constructor(missing: Missing, space: Space, counts: RowCounts) {
    const encodings = encodingsOf(space);
    this.#missing = missing;
    this.#counts = counts;
    this.#mayFill = space.metric === "euclidean";
    this.#admissions = encodings.flatMap(({ admit }) => admit ?? []);
    this.#ranges = encodings.flatMap(({ ranges }) => ranges ?? []);
  }

  /** Whether a row may fail or change though its numbers and weight are sound. */
  get seesEveryRow(): boolean {
    return this.#admissions.length + this.#ranges.length > 0;
  }

  /** Judges a row by the copy of its numbers at `first`. Gaps to be filled stay. */
  passes(
    chunk: FeatureChunk,
    row: number,
    values: Values,
    first: number,
  ): boolean {
    const { dims } = chunk.layout, counts = this.#counts;
    const hasGap = this.#findGap(chunk, row, values, first);
    if (hasGap && this.#missing === "skip") {
      counts.skippedRows++;
      this.#blame(chunk, values, first);
      return false;
    }
    const weight = chunk.weights ? chunk.weights[row] : 1;
    if (weight === 0) {
      counts.weightlessRows++;
      return false;
    }
    if (!isUsableWeight(weight)) refuseWeight(chunk, row, weight);
    for (let i = 0; i < this.#ranges.length; i++) {
      const { name, limit } = this.#ranges[i], x = values[first + i];
      if (Math.abs(x) <= limit) continue;
      throw new DualmeansError(
        "INVALID_VALUE",
        `${describe(chunk, row, i, x)}, but a ${name} lies from -${limit} to ` +
          `${limit}. Convert it to that range, or name the latitude and then ` +
          `the longitude in ${option("columns")}.`,
      );
    }
    for (const admit of this.#admissions) {
      const fault = admit(values as Float64Array, first, dims);
      if (fault === null) continue;
      this.#skipOrRefuse(chunk, row, fault);
      return false;
    }
    if (hasGap) {
      counts.filledRows++;
      this.#blame(chunk, values, first);
    }
    return true;
  }

  #findGap(
    chunk: FeatureChunk,
    row: number,
    values: Values,
    first: number,
  ): boolean {
    let hasGap = false;
    for (let dim = 0, { dims } = chunk.layout; dim < dims; dim++) {
      const x = values[first + dim];
      if (Math.abs(x) <= MAX_MAGNITUDE) continue;
      if (Number.isFinite(x)) {
        throw new DualmeansError(
          "INVALID_VALUE",
          `${describe(chunk, row, dim, x)}, which is too large to square. ` +
            `Keep values within ±${MAX_MAGNITUDE}.`,
        );
      }
      if (this.#missing === "skip") return true;
      if (this.#missing === "error") {
        throw new DualmeansError(
          "MISSING_VALUE",
          `${describe(chunk, row, dim, x)}. Fill it in, or skip such rows ` +
            'with missing: "skip" (--missing skip)' +
            (this.#mayFill
              ? ", or let a fit fill the gaps with --missing mean."
              : "."),
        );
      }
      hasGap = true;
    }
    return hasGap;
  }

  #blame({ layout }: FeatureChunk, values: Values, first: number): void {
    for (const { name, width } of layout.features) {
      let i = 0;
      while (i < width && Number.isFinite(values[first + i])) i++;
      if (i < width) this.#counts.missing.add(name);
      first += width;
    }
  }

  #skipOrRefuse(chunk: FeatureChunk, row: number, fault: string): void {
    if (this.#missing !== "skip") {
      throw new DualmeansError(
        "MISSING_VALUE",
        `${subject(chunk.locate(row))} cannot be used because ${fault}. ` +
          'Skip such rows with missing: "skip" (--missing skip).',
      );
    }
    this.#counts.skippedRows++;
    for (const { name } of chunk.layout.features) {
      this.#counts.missing.add(name);
    }
  }
}
