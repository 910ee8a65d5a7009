import { Groups, type Points, Splitter } from "../kernels/core.generated.ts";
import type { Address } from "../memory/heap.ts";
import type { Scope } from "../memory/scope.ts";
import type { Team } from "../pool/team.ts";

/** Room to split the points into `parts`; its results belong to `owner`. */
export function allocateSplitter(
  team: Team,
  scope: Scope,
  { address, count, dims }: Points,
  parts: number,
  owner: Scope = scope,
): Splitter {
  return scope.struct(Splitter, {
    points: address,
    order: owner.i32(count),
    starts: owner.i32(parts),
    ends: owner.i32(parts),
    totals: owner.f64(parts),
    spareOrder: scope.i32(count),
    means: scope.f64(parts * dims),
    weights: scope.f64(parts),
    scatters: scope.f64(parts),
    trust: scope.f64(parts),
    queue: scope.i32(parts),
    scratch: scope.f64(team.core.splitterScratch(dims)),
  });
}

/** Groups of neighbouring points. */
export interface Split {
  readonly groups: Groups;
  /** Float64; entry p is the scatter that was left at p + 1 groups. */
  readonly totals: Address;
}

/** Splits float64 points top-down into at most `limit` groups. Only a strict
 * largest-first order, which is slower, makes the totals meaningful. */
export function splitIntoGroups(
  team: Team,
  scope: Scope,
  points: Points,
  limit: number,
  needsTotals = false,
): Split {
  using work = team.scope();
  const room = Math.min(limit, points.count);
  const splitter = allocateSplitter(team, work, points, room, scope);
  const eagerLimit = needsTotals ? 0 : 0.85 * room;
  const count = team.core.splitPoints(splitter.address, room, eagerLimit);
  const { order, starts, ends, totals } = splitter;
  return {
    groups: scope.struct(Groups, { order, starts, ends, count }),
    totals,
  };
}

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
