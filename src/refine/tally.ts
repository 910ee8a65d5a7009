import { Points } from "../kernels/core.generated.ts";
import type { Address } from "../memory/heap.ts";
import type { PointFields } from "../memory/points.ts";
import { Nearest } from "../nearest/nearest.ts";
import type { Team } from "../pool/team.ts";
import { allocateCells, type Cells } from "../summarize/cells.ts";
import { averageGroups, groupByLabel } from "../summarize/groups.ts";

/** Writes each point's nearest center as int32, and its squared distance. */
export function labelPoints(
  team: Team,
  fields: PointFields,
  centers: Points,
  labels: Address,
  costs: Address,
): void {
  using scope = team.scope();
  const points = scope.struct(Points, fields);
  new Nearest(team, scope, centers, points).closest(points, labels, costs);
}

/**
 * Gives each row or cell to its nearest center, exactly, and returns one cell
 * per center. Its scatter is the cost around that center, not around its mean;
 * the means are computed only `withMeans`.
 */
export function tally(
  team: Team,
  input: Cells,
  centers: Points,
  withMeans: boolean,
): Cells {
  using scope = team.scope();
  const { core } = team, { count } = input;
  const points = scope.struct(Points, input);
  const labels = scope.i32(count), costs = scope.f64(count);
  labelPoints(team, input, centers, labels, costs);
  const groups = groupByLabel(team, scope, labels, count, centers.count);
  const totals = allocateCells(team.heap, centers.count, centers.dims);
  if (withMeans) averageGroups(team, points, groups, totals);
  else core.addByGroup(groups.address, input.weights, 0, totals.weights);
  core.addByGroup(groups.address, input.rowCounts, 0, totals.rowCounts);
  core.addByGroup(groups.address, costs, input.weights, totals.scatters);
  if (input.scatters) {
    core.addByGroup(groups.address, input.scatters, 0, totals.scatters);
  }
  return totals;
}
