import { Groups, type Points } from "../kernels/core.generated.ts";
import type { Address } from "../memory/heap.ts";
import type { Scope } from "../memory/scope.ts";
import type { Team } from "../pool/team.ts";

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
