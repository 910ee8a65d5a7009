import { Points } from "../../compute/kernels/core.generated.ts";
import type { Address } from "../../compute/memory/heap.ts";
import type { Scope } from "../../compute/memory/scope.ts";
import { type Cells, totalScatter } from "../../compute/points/cells.ts";
import {
  allocatePoints,
  type PointFields,
  widenPoints,
} from "../../compute/points/points.ts";
import type { Team } from "../../compute/threads/team.ts";
import { type BatchPlan, stepInBatches } from "./batches.ts";
import { type Clustering, labelExactly, measureCost } from "./clustering.ts";
import { descend, type DescentPlan } from "./descend.ts";
import { type RestartPlan, searchRestarts } from "./restarts.ts";
import { searchSwaps, type SwapPlan } from "./swaps.ts";

/** How to refine. */
export interface RefinePlan extends Omit<DescentPlan, "leastGain"> {
  /** A sweep that saves no more than this share of the cost is the last. */
  readonly tolerance: number;
  readonly batches?: BatchPlan;
  readonly swaps: SwapPlan | null;
  /** Tried after the swaps, if there are any and all centers are free. */
  readonly restarts?: RestartPlan;
  /** Where the leading centers must stay. */
  readonly fixed?: Points;
}

/** Centers in the original space, and an upper bound on their cost. */
export interface Refined {
  readonly centers: Points;
  readonly cost: number;
}

/** Where refinement starts: an int32 label below k per cell, or row-major centers. */
export type Start =
  | { readonly labels: Address; readonly k: number }
  | { readonly centers: Float64Array; readonly k: number };

function improve(
  team: Team,
  clustering: Clustering,
  plan: RefinePlan,
  roughCost: number,
  hasLabels: boolean,
): void {
  if (plan.scans === 0 || plan.fixed?.count === clustering.centers.count) {
    return;
  }
  const descent = { ...plan, leastGain: plan.tolerance * roughCost };
  descend(team, clustering, descent, hasLabels);
  if (!plan.swaps || clustering.centers.count === 1 || roughCost === 0) return;
  using scope = team.scope();
  const points = widenPoints(scope, clustering.points);
  const widened = { ...clustering, points }, { swaps, restarts, fixed } = plan;
  searchSwaps(team, widened, swaps);
  if (restarts && !fixed && searchRestarts(team, widened, restarts)) {
    searchSwaps(team, widened, swaps);
  }
  descend(team, clustering, descent, true);
}

/** Lifts a start to the original space and improves it on the summary. */
export function refineOnCells(
  team: Team,
  cells: Cells,
  start: Start,
  plan: RefinePlan,
  owner: Scope = team.scope(),
): Refined {
  using scope = team.scope();
  const hasLabels = "labels" in start, scatter = totalScatter(team.heap, cells);
  const centers = allocatePoints(owner, start.k, cells.dims);
  const values = team.heap.f64(centers.values, start.k * cells.dims);
  if (hasLabels) values.fill(0);
  else values.set(start.centers);
  const clustering = {
    points: scope.struct(Points, cells),
    labels: hasLabels ? start.labels : scope.i32(cells.count),
    centers,
    fixed: plan.fixed,
  };
  const roughCost = scatter + (hasLabels ? measureCost(team, clustering) : 0);
  improve(team, clustering, plan, roughCost, hasLabels);
  return { centers, cost: scatter + measureCost(team, clustering) };
}

/** Improves the centers in place, on the rows. */
export function refineOnRows(
  team: Team,
  rows: PointFields,
  { centers, cost }: Refined,
  plan: RefinePlan,
): void {
  using scope = team.scope();
  const points = scope.struct(Points, rows), labels = scope.i32(rows.count);
  const { batches, fixed } = plan;
  if (batches) stepInBatches(team, points, centers, batches, fixed?.count ?? 0);
  improve(team, { points, labels, centers, fixed }, plan, cost, false);
}

/** Moves free centers that no row is nearest to onto the costliest rows. */
export function fillEmptyClusters(
  team: Team,
  rows: PointFields,
  centers: Points,
  fixed?: Points,
): void {
  using scope = team.scope();
  const points = scope.struct(Points, rows), labels = scope.i32(rows.count);
  labelExactly(team, { points, labels, centers, fixed }, scope.f64(rows.count));
}
