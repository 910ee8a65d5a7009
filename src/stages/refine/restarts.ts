import { Restarts } from "../../compute/kernels/core.generated.ts";
import { allocatePoints } from "../../compute/points/points.ts";
import type { Team } from "../../compute/threads/team.ts";
import { type Clustering, recenter } from "./clustering.ts";

/** How long to restart. Tries stop at whichever limit comes first. */
export interface RestartPlan {
  readonly tries: number;
  /** Counted work, in rough nanoseconds. */
  readonly work: number;
  readonly seed: number;
}

/** The rough nanoseconds of one restart. */
export function restartWork(points: number, k: number, dims: number): number {
  return 6 * points * (k + 1) * (3 + dims / 4);
}

/**
 * Looks for a better basin from fresh seeds, and returns whether it found one.
 * The points are float64, and the centers end at their clusters' means.
 */
export function searchRestarts(
  team: Team,
  clustering: Clustering,
  { tries, work, seed }: RestartPlan,
): boolean {
  using scope = team.scope();
  const { points, labels, centers } = clustering, k = centers.count;
  const job = scope.struct(Restarts, {
    points: points.address,
    best: labels,
    labels: scope.i32(points.count),
    centers: allocatePoints(scope, k, points.dims).address,
    sizes: scope.i32(k),
    odds: scope.f64(points.count),
    work,
  });
  if (!team.core.restartClusters(job.address, tries, seed)) return false;
  recenter(team, clustering);
  return true;
}
