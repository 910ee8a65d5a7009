import { type Groups, Points } from "../../compute/kernels/core.generated.ts";
import type { Address } from "../../compute/memory/heap.ts";
import type { Cells } from "../../compute/points/cells.ts";
import { averageGroups, groupByLabel } from "../../compute/points/groups.ts";
import {
  allocatePoints,
  type PointFields,
} from "../../compute/points/points.ts";
import type { Team } from "../../compute/threads/team.ts";

/** Writes the per-coordinate scatter of groups of cells around `means`. */
export function spreadGroups(
  team: Team,
  input: Cells,
  groups: Groups,
  means: Address,
  spreads: Address,
): void {
  using scope = team.scope();
  team.each(
    "spreadGroups",
    { count: groups.count, cost: input.dims * input.count / groups.count },
    scope.struct(Points, input).address,
    input.spreads,
    groups.address,
    means,
    spreads,
  );
}

/**
 * The weighted variance of each coordinate of cells. It is that of their
 * rows if they carry spreads, and that of their means if not.
 */
export function variancesOf(team: Team, cells: Cells): Float64Array {
  using scope = team.scope();
  const { count, dims } = cells;
  const all = groupByLabel(team, scope, scope.i32(count, 0), count, 1);
  const mean = allocatePoints(scope, 1, dims), spread = scope.f64(dims);
  averageGroups(team, scope.struct(Points, cells), all, mean);
  spreadGroups(team, cells, all, mean.values, spread);
  const [weight] = team.heap.f64(mean.weights, 1);
  return team.heap.f64(spread, dims).map((scatter) => scatter / weight);
}

/** What gives each coordinate variance 1. Constant ones, and those from `scaledDims` on, get 1. */
export function scalesOf(
  team: Team,
  cells: Cells,
  scaledDims = cells.dims,
): number[] {
  return Array.from(
    variancesOf(team, cells),
    (variance, dim) =>
      variance > 0 && dim < scaledDims ? 1 / Math.sqrt(variance) : 1,
  );
}

/** Writes scaled float64 points to `out`, which may be where they are. */
export function scalePoints(
  team: Team,
  points: PointFields,
  scales: readonly number[],
  out: Address,
): void {
  using scope = team.scope();
  team.each(
    "scalePoints",
    { count: points.count, cost: points.dims },
    scope.struct(Points, points).address,
    scope.copyOf(scales),
    out,
  );
}
