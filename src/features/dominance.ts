import type { Feature } from "../base/types/chunk.ts";

const NEARLY_ALL = 0.98;

/** A warning if one column drowns out the others that vary, or else null. */
export function dominanceWarning(
  features: readonly Feature[],
  variances: Float64Array,
): string | null {
  const total = variances.reduce((sum, variance) => sum + variance, 0);
  let dim = 0;
  for (const { name, width, isVector } of features) {
    const share = variances[dim] / total;
    const othersVary = () => variances.some((v, i) => i !== dim && v > 0);
    if (!isVector && share >= NEARLY_ALL && othersVary()) {
      const percent = Math.floor(1000 * share) / 10;
      return `Column ${JSON.stringify(name)} holds ${percent}% of the ` +
        "variance, so the others barely count. If their units differ, set " +
        "standardize (--standardize).";
    }
    dim += width;
  }
  return null;
}
