import { Points } from "../../compute/kernels/core.generated.ts";
import type { Scope } from "../../compute/memory/scope.ts";
import { averageGroups, groupsOf } from "../../compute/points/groups.ts";
import { allocatePoints } from "../../compute/points/points.ts";
import type { Team } from "../../compute/threads/team.ts";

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
  const order: number[] = [], starts: number[] = [], ends: number[] = [];
  const extend = (members: readonly number[]): void => {
    for (let next = members.at(-1) ?? 0; next < points.count; next++) {
      starts.push(order.length);
      ends.push(order.push(...members, next));
      if (members.length + 1 < size) extend([...members, next]);
    }
  };
  extend([]);
  const groups = groupsOf(work, work.intsOf(order), starts, ends);
  const centroids = allocatePoints(scope, groups.count, points.dims);
  // The guarantee is for plain averages; weights only shape which is drawn.
  const unweighted = work.struct(Points, { ...points, weights: 0 });
  averageGroups(team, unweighted, groups, centroids);
  return centroids;
}
