import { Groups, type Points, Splitter } from "../kernels/core.generated.ts";
import type { Address } from "../memory/heap.ts";
import type { Scope } from "../memory/scope.ts";
import type { Team } from "../pool/team.ts";

/** Groups of neighbouring points. */
export interface Split {
  readonly groups: Groups;
  /** Float64; entry p is the scatter that was left at p + 1 groups. */
  readonly totals: Address;
}

/** Splits float64 points top-down into at most `limit` groups. */
export function splitIntoGroups(
  team: Team,
  scope: Scope,
  points: Points,
  limit: number,
): Split {
  using work = team.scope();
  const room = Math.min(limit, points.count);
  const splitter = work.struct(Splitter, {
    points: points.address,
    order: scope.i32(points.count),
    starts: scope.i32(room),
    ends: scope.i32(room),
    totals: scope.f64(room),
    spareOrder: work.i32(points.count),
    means: work.f64(room * points.dims),
    weights: work.f64(room),
    scatters: work.f64(room),
    trust: work.f64(room),
    queue: work.i32(room),
    scratch: work.f64(team.core.splitterScratch(points.dims)),
  });
  const count = team.core.splitPoints(splitter.address, room);
  const { order, starts, ends, totals } = splitter;
  return {
    groups: scope.struct(Groups, { order, starts, ends, count }),
    totals,
  };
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
