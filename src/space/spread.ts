import { type Groups, Points } from "../kernels/core.generated.ts";
import type { Address } from "../memory/heap.ts";
import { allocatePoints, type PointFields } from "../memory/points.ts";
import type { Team } from "../pool/team.ts";
import type { Cells } from "../summarize/cells.ts";
import { averageGroups, groupByLabel } from "../summarize/groups.ts";

/** Writes the per-coordinate scatter of groups of float64 cells around `means`. */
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
 * The weighted variance of each coordinate of float64 cells. It is that of their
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

/** What gives each coordinate variance 1. A constant one is left alone. */
export function scalesOf(team: Team, cells: Cells): number[] {
  return Array.from(
    variancesOf(team, cells),
    (variance) => variance > 0 ? 1 / Math.sqrt(variance) : 1,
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

/** Standardizes a finished summary and the kept rows in place; returns the scales. */
export function standardize(
  team: Team,
  cells: Cells,
  rows: PointFields | null,
): number[] {
  const { count, dims } = cells, scales = scalesOf(team, cells);
  scalePoints(team, cells, scales, cells.values);
  if (rows) scalePoints(team, rows, scales, rows.values);
  const spreads = team.heap.f64(cells.spreads, count * dims);
  const scatters = team.heap.f64(cells.scatters, count).fill(0);
  spreads.forEach((spread, at) => {
    spreads[at] = spread * scales[at % dims] * scales[at % dims];
    scatters[Math.floor(at / dims)] += spreads[at];
  });
  return scales;
}
