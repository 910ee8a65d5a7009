import { Points } from "../kernels/core.generated.ts";
import type { Address } from "../memory/heap.ts";
import { allocateCells, type Cells } from "../points/cells.ts";
import { averageLabels } from "../points/groups.ts";
import type { PointFields } from "../points/points.ts";
import type { Team } from "../threads/team.ts";
import { Nearest } from "./nearest.ts";

/** Writes each point's `length` nearest centers as int32, and their squared distances. */
export function labelPoints(
  team: Team,
  fields: PointFields,
  centers: Points,
  labels: Address,
  costs: Address,
  length = 1,
): void {
  using scope = team.scope();
  const points = scope.struct(Points, fields);
  const nearest = new Nearest(team, scope, centers, points);
  if (length === 1) nearest.closest(points, labels, costs);
  else nearest.ranked(points, length, labels, costs);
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
  const totals = allocateCells(team.heap, centers.count, centers.dims);
  const add = (sums: Address, values: Address, factors: Address = 0): void =>
    core.addByLabel(labels, count, values, factors, sums);
  if (withMeans) averageLabels(team, points, labels, totals);
  else add(totals.weights, input.weights);
  add(totals.rowCounts, input.rowCounts);
  add(totals.scatters, costs, input.weights);
  if (input.scatters) add(totals.scatters, input.scatters);
  return totals;
}
