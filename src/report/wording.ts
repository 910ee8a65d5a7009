// Numbers and words as the page shows them, the same in every locale.

import { showCount } from "../base/text/counts.ts";
import type { Model } from "../base/types/model.ts";

/** Four digits, or all those before the point. */
export function showNumber(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e9 || (size > 0 && size < 1e-3)) return value.toExponential(3);
  return size >= 1000
    ? showCount(Math.round(value))
    : String(Number(value.toPrecision(4)));
}

export function showShare(part: number, whole: number): string {
  const percent = whole > 0 ? 100 * part / whole : 0;
  return percent > 0 && percent < 0.05 ? "<0.1%" : `${percent.toFixed(1)}%`;
}

/** Where distances and costs are measured. */
export function describeSpace({ metric, scales }: Model): string {
  if (scales) return "in standardized units";
  if (metric === "geo") return "in km²";
  return metric === "cosine" ? "between rows of length 1" : "in input units";
}
