/** A point, as its coordinates. */
export type Point = readonly number[];

export function squaredDistance(x: Point, y: Point): number {
  return x.reduce((sum, value, i) => sum + (value - y[i]) ** 2, 0);
}

/** The points whose bit is set in `mask`. */
export function membersOf<T>(points: readonly T[], mask: number): T[] {
  return points.filter((_, j) => mask >> j & 1);
}

/**
 * The least cost of at most 1, 2, … n clusters, over every partition of a few
 * points. Costs come from differences of pairs, so offsets lose nothing.
 */
export function optimalCosts(
  points: readonly Point[],
  weights: readonly number[] = points.map(() => 1),
): number[] {
  const numbers = points.map((_, j) => j);
  const alone = Float64Array.from({ length: 2 ** points.length }, (_, mask) => {
    const members = membersOf(numbers, mask);
    let pairs = 0, weight = 0;
    for (const i of members) {
      weight += weights[i];
      for (const j of members) {
        pairs += weights[i] * weights[j] *
          squaredDistance(points[i], points[j]);
      }
    }
    return mask === 0 ? 0 : pairs / (2 * weight);
  });
  let best = alone;
  return points.map(() => {
    const fewer = best;
    best = fewer.map((least, mask) => {
      for (let part = mask; part > 0; part = part - 1 & mask) {
        least = Math.min(least, alone[part] + fewer[mask ^ part]);
      }
      return least;
    });
    return fewer.at(-1)!;
  });
}
