import type { Metric } from "../../base/types/space.ts";

/** A unit vector that was stored as float32 is still one. */
const MOST_ROUNDING = 1e-6;

/**
 * The numbers of the fixed centers whose length is not 1 under cosine. A model
 * lists them as they were given, so its reader must scale them.
 */
export function unscaledCenters(
  { metric, fixed = 0 }: { readonly metric: Metric; readonly fixed?: number },
  centers: readonly (readonly number[])[] = [],
): number[] {
  if (metric !== "cosine") return [];
  return centers.slice(0, fixed).flatMap((center, c) => {
    const squares = center.reduce((sum, value) => sum + value * value, 0);
    return Math.abs(squares - 1) > MOST_ROUNDING ? c : [];
  });
}
