// A gap is filled with the weighted mean of the values that its coordinate has.

import { DualmeansError } from "../../base/errors.ts";
import { nameValue } from "../../base/text/center_names.ts";
import { option } from "../../base/text/messages.ts";
import type { FeatureLayout } from "../../base/types/chunk.ts";

/** Weighted means, one per coordinate. */
export class Means {
  readonly #weights: Float64Array;
  /** Summing differences from the first value keeps a constant coordinate exact. */
  readonly #origins: Float64Array;
  readonly #sums: Float64Array;

  constructor(dims: number) {
    this.#weights = new Float64Array(dims);
    this.#origins = new Float64Array(dims);
    this.#sums = new Float64Array(dims);
  }

  add(dim: number, value: number, weight: number): void {
    if (this.#weights[dim] === 0) this.#origins[dim] = value;
    this.#weights[dim] += weight;
    this.#sums[dim] += weight * (value - this.#origins[dim]);
  }

  addRow(numbers: ArrayLike<number>, first: number, weight: number): void {
    for (let dim = 0; dim < this.#sums.length; dim++) {
      const value = numbers[first + dim];
      if (Number.isFinite(value)) this.add(dim, value, weight);
    }
  }

  /** The means, with 0 for a coordinate that has no value. */
  list(): number[] {
    return Array.from(
      this.#weights,
      (weight, dim) => weight && this.#origins[dim] + this.#sums[dim] / weight,
    );
  }

  /** Refuses a coordinate that has nothing but gaps. */
  check(layout: FeatureLayout): void {
    const dim = this.#weights.indexOf(0);
    if (dim < 0) return;
    throw new DualmeansError(
      "MISSING_VALUE",
      `Every row lacks ${nameValue(layout, dim)}, so it has no mean to fill ` +
        `the gaps with. Leave it out with ${option("columns")}.`,
    );
  }
}

/**
 * What a cell's scatter gains per unit of weight in one coordinate, when the
 * `share` of its weight that is gaps moves from one fill to another. It is exact,
 * as those rows all lie at the fill.
 */
export function scatterOfRefill(
  mean: number,
  share: number,
  from: number,
  to: number,
): number {
  const shift = to - from;
  return share * shift * (2 * (from - mean) + shift * (1 - share));
}
