import type { KScore, Model } from "../types/model.ts";

/** The score of the k that was suggested, if the model chose among several. */
export function suggestedScore({ kScores, centers }: Model): KScore | null {
  // A model has fewer centers than its k if rows repeat.
  return kScores?.find(({ k }) => k >= centers.length) ?? kScores?.[0] ?? null;
}
