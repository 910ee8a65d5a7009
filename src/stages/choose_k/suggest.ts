import type { KScore } from "../../base/types/model.ts";

/** Silhouettes within this share of the best are as good, for a sample. */
const CONTENDING = 0.05;

/** How fast the cost falls between two ks, on logarithmic axes. */
function slope(fewer: KScore, more: KScore): number {
  return Math.log(fewer.cost / more.cost) / Math.log(more.k / fewer.k);
}

/**
 * Of the ks with about the best silhouette, the one where the cost curve bends
 * most. The silhouette alone prefers a few far groups to the clusters in them.
 * Scores are in ascending order of k.
 */
export function suggestK(scores: readonly KScore[]): number {
  const best = scores.reduce((a, b) => b.silhouette > a.silhouette ? b : a);
  const least = best.silhouette - CONTENDING * Math.abs(best.silhouette);
  const bendAt = (i: number): number =>
    i === 0 || i === scores.length - 1
      ? 0
      : slope(scores[i - 1], scores[i]) - slope(scores[i], scores[i + 1]);
  let chosen = scores.indexOf(best);
  scores.forEach(({ silhouette }, i) => {
    if (silhouette >= least && bendAt(i) > bendAt(chosen)) chosen = i;
  });
  return scores[chosen].k;
}
