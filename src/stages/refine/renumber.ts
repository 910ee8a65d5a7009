import type { Points } from "../../compute/kernels/core.generated.ts";
import { Nearest } from "../../compute/nearest/nearest.ts";
import { allocatePoints, valuesOf } from "../../compute/points/points.ts";
import type { Team } from "../../compute/threads/team.ts";

const MATCHES_TRIED = 8;

function byCoordinates(
  values: ArrayLike<number>,
  k: number,
  dims: number,
  fixed: number,
): number[] {
  return Array.from({ length: k }, (_, c) => c).sort((a, b) => {
    if (a < fixed || b < fixed) return a - b;
    let i = 0;
    while (i < dims - 1 && values[a * dims + i] === values[b * dims + i]) i++;
    return values[a * dims + i] - values[b * dims + i];
  });
}

/** Pairs new centers with earlier ones, nearest pairs first. */
function byEarlierNumbers(
  team: Team,
  centers: Points,
  earlier: Float64Array,
): number[] {
  using scope = team.scope();
  const { count: k, dims } = centers;
  const targets = allocatePoints(scope, earlier.length / dims, dims);
  valuesOf(team.heap, targets).set(earlier);
  const lists = new Nearest(team, scope, targets, centers, "dense")
    .neighbours(scope, centers, MATCHES_TRIED);
  const ids = team.heap.i32(lists.ids, k * lists.length);
  const costs = team.heap.f64(lists.costs, k * lists.length);
  const order = new Array<number | undefined>(k).fill(undefined);
  const unplaced = new Set(order.keys());
  for (const pair of [...ids.keys()].sort((a, b) => costs[a] - costs[b])) {
    const center = Math.floor(pair / lists.length), number = ids[pair];
    if (number >= k || order[number] !== undefined) continue;
    if (unplaced.delete(center)) order[number] = center;
  }
  const rest = [...unplaced];
  return order.map((center) => center ?? rest.shift()!);
}

/**
 * Gives the clusters their final numbers: those of the nearest earlier centers
 * if there are any, and otherwise in the order of their coordinates. Returns
 * the old number of each. The first `fixed` keep theirs.
 */
export function renumber(
  team: Team,
  centers: Points,
  earlier: Float64Array | null,
  fixed = 0,
): number[] {
  const values = valuesOf(team.heap, centers), { count, dims } = centers;
  const before = values.slice();
  const order = earlier
    ? byEarlierNumbers(team, centers, earlier)
    : byCoordinates(before, count, dims, fixed);
  order.forEach((center, number) => {
    values.set(
      before.subarray(center * dims, (center + 1) * dims),
      number * dims,
    );
  });
  return order;
}
