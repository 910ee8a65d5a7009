import type { Model } from "../base/types/model.ts";

/** Below this, rows lie hardly nearer to their own cluster than to the next. */
const LEAST_SILHOUETTE = 0.1;

/** What to say if several ks were tried and none stands out; otherwise null. */
export function doubtOfK({ kScores }: Model): string | null {
  // One cluster has no silhouette to speak of.
  const scores = kScores?.filter(({ k }) => k > 1) ?? [];
  const isClear = scores.some((it) => it.silhouette >= LEAST_SILHOUETTE);
  return isClear || scores.length === 0
    ? null
    : "The data shows no clear k, as every silhouette is near 0. Choose k " +
      "by what the clusters are for.";
}
