// A center as people read it: numbers, and the commonest of each set of categories.

import { coordinateNames } from "../base/text/center_names.ts";
import type { Category, Feature } from "../base/types/chunk.ts";

/** A categorical feature of one center. */
export interface Commonest {
  readonly category: Category;
  /** Its part of the cluster's weight, from 0 to 1. */
  readonly share: number;
}

/** A number, or a whole categorical feature, among a center's coordinates. */
export interface CenterField {
  readonly name: string;
  /** Its first coordinate. */
  readonly start: number;
  readonly categories?: readonly Category[];
}

/** One field per numeric coordinate, and one per categorical feature. */
export function centerFields(features: readonly Feature[]): CenterField[] {
  let end = 0;
  return features.flatMap((feature): CenterField[] => {
    const { name, width, categories } = feature, start = end;
    end += width;
    return categories
      ? [{ name, start, categories }]
      : coordinateNames([feature]).map((name, i) => ({
        name,
        start: start + i,
      }));
  });
}

/** Reads a categorical field of a center, or of a point. A tie goes to the first. */
export function commonestOf(
  center: ArrayLike<number>,
  { start, categories = [] }: CenterField,
): Commonest {
  let best = 0;
  for (let i = 1; i < categories.length; i++) {
    if (center[start + i] > center[start + best]) best = i;
  }
  const share = Math.max(0, Math.min(1, center[start + best]));
  return { category: categories[best], share };
}
