import { Groups, Points } from "../kernels/core.generated.ts";
import type { Address } from "../memory/heap.ts";
import type { Scope } from "../memory/scope.ts";
import type { Team } from "../threads/team.ts";
import type { PointFields } from "./points.ts";

/** Longer rows fill cache lines, and are averaged on all lanes. */
const MOST_IN_ORDER_DIMS = 8;

/** Groups that are the given ranges of an int32 order. */
export function groupsOf(
  scope: Scope,
  order: Address,
  starts: ArrayLike<number>,
  ends: ArrayLike<number>,
): Groups {
  return scope.struct(Groups, {
    order,
    starts: scope.intsOf(starts),
    ends: scope.intsOf(ends),
    count: starts.length,
  });
}

/** Groups `count` points by their int32 labels, which are below `k`. */
export function groupByLabel(
  team: Team,
  scope: Scope,
  labels: Address,
  count: number,
  k: number,
): Groups {
  const groups = scope.struct(Groups, {
    order: scope.i32(count),
    starts: scope.i32(k),
    ends: scope.i32(k),
    count: k,
  });
  team.core.sortByLabel(labels, count, groups.address);
  return groups;
}

/** Writes each group's mean and weight to `out`, and its scatter if wanted. */
export function averageGroups(
  team: Team,
  points: Points,
  groups: Groups,
  out: Pick<Points, "values" | "weights">,
  scatters: Address = 0,
): void {
  team.each(
    "averageGroups",
    {
      count: groups.count,
      cost: (4 + points.dims) * points.count / groups.count,
    },
    points.address,
    groups.address,
    out.values,
    out.weights,
    scatters,
  );
}

/** As `averageGroups`, by int32 label, in one pass on this thread. */
export function averageInOrder(
  team: Team,
  points: Points,
  labels: Address,
  out: PointFields,
  scatters: Address,
): void {
  using scope = team.scope();
  team.core.averageByLabel(
    points.address,
    labels,
    scope.struct(Points, out).address,
    scatters,
    scope.f64(out.count * out.dims),
  );
}

/** As `averageGroups`, by int32 label, in whichever way is faster. */
export function averageLabels(
  team: Team,
  points: Points,
  labels: Address,
  out: PointFields,
  scatters: Address = 0,
): void {
  if (points.dims <= MOST_IN_ORDER_DIMS) {
    return averageInOrder(team, points, labels, out, scatters);
  }
  using scope = team.scope();
  const groups = groupByLabel(team, scope, labels, points.count, out.count);
  averageGroups(team, points, groups, out, scatters);
}
