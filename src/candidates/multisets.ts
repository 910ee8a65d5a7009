import { Groups, Points } from "../kernels/core.generated.ts";
import { allocatePoints } from "../memory/points.ts";
import type { Scope } from "../memory/scope.ts";
import type { Team } from "../pool/team.ts";
import { averageGroups } from "../summarize/groups.ts";

/** The number of non-empty multisets of up to `size` out of `count` points. */
export function countMultisets(count: number, size: number): number {
  let total = 1;
  for (let i = 1; i <= size; i++) total = total * (count + i) / i;
  return Math.round(total) - 1;
}

/**
 * The centroids of all multisets of up to `size` points. The best centers among
 * them cost at most 1 + 1/size times the best free centers.
 */
export function multisetCentroids(
  team: Team,
  scope: Scope,
  points: Points,
  size: number,
): Points {
  using work = team.scope();
  const count = countMultisets(points.count, size);
  const groups = work.struct(Groups, {
    order: work.i32(count * size),
    starts: work.i32(count),
    ends: work.i32(count),
    count,
  });
  const order = team.heap.i32(groups.order, count * size);
  const starts = team.heap.i32(groups.starts, count);
  const ends = team.heap.i32(groups.ends, count);
  let group = 0;
  const extend = (members: readonly number[]): void => {
    for (let next = members.at(-1) ?? 0; next < points.count; next++) {
      const grown = [...members, next];
      order.set(grown, group * size);
      starts[group] = group * size;
      ends[group] = group * size + grown.length;
      group++;
      if (grown.length < size) extend(grown);
    }
  };
  extend([]);
  const centroids = allocatePoints(scope, count, points.dims);
  // The guarantee is for plain averages; weights only shape which is drawn.
  const unweighted = work.struct(Points, { ...points, weights: 0 });
  averageGroups(team, unweighted, groups, centroids);
  return centroids;
}
