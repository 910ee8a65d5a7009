// The search for the least squared distance plus price. A center that is lifted
// along one more axis by the root of its price is just that far from a point.

import { LEAST_CODE_DIMS } from "../../compute/codes/codes.ts";
import { Points } from "../../compute/kernels/core.generated.ts";
import { SIZES } from "../../compute/kernels/sizes.generated.ts";
import type { Address } from "../../compute/memory/heap.ts";
import { allocateCells, type Cells } from "../../compute/points/cells.ts";
import { Nearest } from "../../compute/nearest/nearest.ts";
import {
  allocatePoints,
  type PointFields,
  valuesOf,
} from "../../compute/points/points.ts";
import type { Team } from "../../compute/threads/team.ts";

const BLOCK_VALUES = 2 ** 22;

/**
 * Gives `take` the ids of `length` cheap centers for each point of a block. One
 * is exact, and more are estimates.
 */
export function searchPriced(
  team: Team,
  points: Points,
  centers: Points,
  prices: ArrayLike<number>,
  length: number,
  take: (start: number, count: number, ids: Address) => void,
): void {
  using scope = team.scope();
  const { heap } = team, { count: k, dims } = centers;
  const lifted = allocatePoints(scope, k, dims + 1);
  const from = valuesOf(heap, centers), to = valuesOf(heap, lifted);
  let lowest = Infinity;
  for (let c = 0; c < k; c++) lowest = Math.min(lowest, prices[c]);
  for (let c = 0; c < k; c++) {
    to.set(from.subarray(c * dims, (c + 1) * dims), c * (dims + 1));
    to[c * (dims + 1) + dims] = Math.sqrt(prices[c] - lowest);
  }
  const size = Math.min(points.count, Math.ceil(BLOCK_VALUES / dims));
  const room = { ...lifted, values: scope.f64(size * (dims + 1), 0) };
  const ids = scope.i32(size * length), costs = scope.f64(size * length);
  let nearest: Nearest | undefined;
  for (let start = 0; start < points.count; start += size) {
    const count = Math.min(size, points.count - start);
    const block = scope.struct(Points, { ...room, count, weights: 0 });
    const loop = { count, cost: dims };
    team.eachIn(SIZES, "padPoints", loop, points.address, start, block.address);
    // Only an exact search may choose codes, which wide points need.
    const use = length === 1 || dims >= LEAST_CODE_DIMS
      ? "exact"
      : "shortlists";
    nearest ??= new Nearest(team, scope, lifted, block, use);
    if (length === 1) nearest.closest(block, ids, costs);
    else nearest.shortlists(block, length, ids, costs);
    take(start, count, ids);
  }
}

/** Writes each point's squared distance to the center of its label. */
function measureLabels(
  team: Team,
  fields: PointFields,
  centers: Points,
  labels: Address,
  costs: Address,
): void {
  using scope = team.scope();
  team.eachIn(
    SIZES,
    "measureLabels",
    { count: fields.count, cost: 5 + fields.dims / 2 },
    scope.struct(Points, fields).address,
    centers.address,
    labels,
    costs,
  );
}

/** As `labelPoints`, by squared distance plus price. The costs are without the price. */
export function labelPriced(
  team: Team,
  fields: PointFields,
  centers: Points,
  prices: readonly number[],
  labels: Address,
  costs: Address,
): void {
  using scope = team.scope();
  const points = scope.struct(Points, fields);
  searchPriced(
    team,
    points,
    centers,
    prices,
    1,
    (start, count, ids) => team.heap.copy(labels + 4 * start, ids, 4 * count),
  );
  measureLabels(team, fields, centers, labels, costs);
}

/** As `tally` without means, for points with these labels, or else by these prices. */
export function tallySized(
  team: Team,
  input: Cells,
  centers: Points,
  by: Address | readonly number[],
): Cells {
  using scope = team.scope();
  const { count, weights } = input, costs = scope.f64(count);
  const labels = typeof by === "number" ? by : scope.i32(count);
  if (typeof by === "number") measureLabels(team, input, centers, by, costs);
  else labelPriced(team, input, centers, by, labels, costs);
  const totals = allocateCells(team.heap, centers.count, centers.dims);
  const add = (sums: Address, values: Address, factors: Address = 0): void =>
    team.core.addByLabel(labels, count, values, factors, sums);
  add(totals.weights, weights);
  add(totals.rowCounts, input.rowCounts);
  add(totals.scatters, costs, weights);
  if (input.scatters) add(totals.scatters, input.scatters);
  return totals;
}
