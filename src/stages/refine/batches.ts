import type { Points } from "../../compute/kernels/core.generated.ts";
import { Nearest } from "../../compute/nearest/nearest.ts";
import { allocateLike, allocatePoints } from "../../compute/points/points.ts";
import type { Team } from "../../compute/threads/team.ts";
import { recenter } from "./clustering.ts";

/** How to step through the rows in batches. */
export interface BatchPlan {
  /** Batches per pass over the rows. */
  readonly stride: number;
  readonly steps: number;
  readonly seed: number;
}

/** The share of its past weight that a center keeps at each step. */
const MEMORY = 0.6;
/** The share of steps, at the end, in which nothing is forgotten. */
const AVERAGED = 0.15;

/**
 * Lloyd steps on small batches. Far from a minimum each gains nearly as much as
 * a step on all rows. The last ones are averaged, to settle their noise. The
 * first `fixed` centers stay.
 */
export function stepInBatches(
  team: Team,
  rows: Points,
  centers: Points,
  { stride, steps, seed }: BatchPlan,
  fixed: number,
): void {
  using scope = team.scope();
  const { dims } = rows,
    k = centers.count,
    count = Math.floor(rows.count / stride);
  const batch = allocateLike(scope, rows, count);
  const labels = scope.i32(count), distances = scope.f32(count);
  const means = allocatePoints(scope, k, dims);
  const masses = scope.copyOf(
    team.heap.f64(centers.weights, k).map((weight) => weight / stride),
  );
  for (let step = 0; step < steps; step++) {
    using work = team.scope();
    const size = { count, cost: 50 + dims };
    team.each(
      "drawBatch",
      size,
      rows.address,
      stride,
      step,
      seed,
      batch.address,
    );
    new Nearest(team, work, centers, batch, "shortlists").shortlists(
      batch,
      1,
      labels,
      distances,
    );
    recenter(team, { points: batch, labels, centers: means });
    team.heap.f64(means.weights, fixed).fill(0);
    const memory = step < (1 - AVERAGED) * steps ? MEMORY : 1;
    team.each(
      "blendCenters",
      { count: k, cost: dims },
      centers.address,
      masses,
      means.address,
      memory,
    );
    team.report((step + 1) / steps);
  }
}
