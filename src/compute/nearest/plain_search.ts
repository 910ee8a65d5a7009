// The search for so few points and centers that an index would cost more than it.

/** For each point, some centers' numbers and squared distances, nearest first. */
export interface Ranked {
  readonly ids: ArrayLike<number>;
  readonly costs: ArrayLike<number>;
}

/** The `length` nearest centers of the chosen points. A tie goes to the first. */
export function rankPlainly(
  points: Float64Array,
  chosen: readonly number[],
  centers: Float64Array,
  dims: number,
  length: number,
): Ranked {
  const ids: number[] = [], costs: number[] = [];
  for (const point of chosen) {
    const first = ids.length, end = first + length;
    for (let center = 0; center * dims < centers.length; center++) {
      let cost = 0;
      for (let dim = 0; dim < dims; dim++) {
        const gap = points[point * dims + dim] - centers[center * dims + dim];
        cost += gap * gap;
      }
      if (ids.length === end && cost >= costs[end - 1]) continue;
      let at = Math.min(ids.length, end - 1);
      for (; at > first && costs[at - 1] > cost; at--) {
        ids[at] = ids[at - 1];
        costs[at] = costs[at - 1];
      }
      ids[at] = center;
      costs[at] = cost;
    }
  }
  return { ids, costs };
}
