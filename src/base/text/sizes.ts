// How limits on sizes are put into words.

import type { Model } from "../types/model.ts";

/** A count or a weight, without the noise of a sum. */
export function showSize(size: number): string {
  return size.toLocaleString("en-US", { maximumSignificantDigits: 12 });
}

/** The least and the most of some sizes, or the one value that all have. */
export function showSizeRange(sizes: readonly number[]): string {
  const [least, most] = [Math.min, Math.max].map((pick) =>
    showSize(sizes.reduce((a, b) => pick(a, b)))
  );
  return least === most ? least : `${least} to ${most}`;
}

/** The sizes that a model's clusters have, and those that were asked for. */
export function describeSizes({ sizes, weights, weightColumn }: Model): string {
  const { min, max, areExact } = sizes!;
  const asked = min === null
    ? `at most ${showSize(max!)}`
    : max === null
    ? `at least ${showSize(min)}`
    : showSizeRange([min, max]);
  return `${weightColumn === null ? "Rows" : "Weight"} per cluster: ` +
    `${showSizeRange(weights)} (asked for ${asked}` +
    `${areExact ? "" : ", which holds only roughly"})`;
}
