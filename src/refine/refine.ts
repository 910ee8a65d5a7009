import { Points } from "../kernels/core.generated.ts";
import type { Address } from "../memory/heap.ts";
import {
  allocatePoints,
  type PointFields,
  widenPoints,
} from "../memory/points.ts";
import type { Team } from "../pool/team.ts";
import { type Cells, totalScatter } from "../summarize/cells.ts";
import { type Clustering, measureCost } from "./clustering.ts";
import { descend, type DescentPlan } from "./descend.ts";
import { searchSwaps, type SwapPlan } from "./swaps.ts";

/** How to refine. */
export interface RefinePlan extends Omit<DescentPlan, "leastGain"> {
  /** A sweep that saves no more than this share of the cost is the last. */
  readonly tolerance: number;
  readonly swaps: SwapPlan;
  /** Whether the rows are few enough to swap on, instead of on the cells. */
  readonly swapsOnRows: boolean;
}

/**
 * Turns a labelling of the cells into k centers in the original space, and
 * improves them on the cells, then on the rows if they were kept.
 */
export function refineCenters(
  team: Team,
  cells: Cells,
  cellLabels: Address,
  k: number,
  rows: PointFields | null,
  plan: RefinePlan,
): Points {
  using scope = team.scope();
  const centers = allocatePoints(team.scope(), k, cells.dims);
  team.heap.f64(centers.values, k * cells.dims).fill(0);
  const points = scope.struct(Points, cells);
  let clustering: Clustering = { points, labels: cellLabels, centers };
  const cost = totalScatter(team.heap, cells) + measureCost(team, clustering);
  const descent = { ...plan, leastGain: plan.tolerance * cost };
  const swap = (): void => {
    if (plan.swaps.rounds === 0 || k === 1) return;
    const wide = widenPoints(scope, clustering.points);
    searchSwaps(team, { ...clustering, points: wide }, plan.swaps);
    descend(team, clustering, descent, true);
  };

  descend(team, clustering, descent, true);
  if (!rows || !plan.swapsOnRows) swap();
  if (!rows) return centers;
  const labels = scope.i32(rows.count);
  clustering = { points: scope.struct(Points, rows), labels, centers };
  descend(team, clustering, descent, false);
  if (plan.swapsOnRows) swap();
  return centers;
}
