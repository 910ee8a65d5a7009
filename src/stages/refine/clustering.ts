import { sum } from "../../base/sums.ts";
import type { Groups, Points } from "../../compute/kernels/core.generated.ts";
import type { Address, Heap } from "../../compute/memory/heap.ts";
import type { Scope } from "../../compute/memory/scope.ts";
import { Nearest } from "../../compute/nearest/nearest.ts";
import { averageLabels, groupByLabel } from "../../compute/points/groups.ts";
import { valuesOf } from "../../compute/points/points.ts";
import type { Team } from "../../compute/threads/team.ts";

/** Points, an int32 cluster number for each, and the clusters' centers. */
export interface Clustering {
  readonly points: Points;
  readonly labels: Address;
  /** Float64; their weights are the clusters' weights. */
  readonly centers: Points;
  /** Float64: where the leading centers must stay. */
  readonly fixed?: Points;
}

/** Times all points' weight: Hartigan's factors for such a cluster round to 1. */
const IMMOVABLE = 2 ** 60;

/** Takes the fixed centers back from their means, and adds what that costs. */
function holdFixed(
  heap: Heap,
  centers: Points,
  fixed: Points,
  scatters: Address,
): void {
  const { count, dims } = fixed, places = heap.f64(fixed.values, count * dims);
  const means = heap.f64(centers.values, count * dims);
  const weights = heap.f64(centers.weights, centers.count);
  if (scatters) {
    const costs = heap.f64(scatters, count);
    places.forEach((value, at) => {
      const c = Math.floor(at / dims);
      costs[c] += weights[c] * (means[at] - value) ** 2;
    });
  }
  means.set(places);
  weights.fill(IMMOVABLE * sum(weights), 0, count);
}

/** Moves each free center to its cluster's mean. */
export function recenter(
  team: Team,
  { points, labels, centers, fixed }: Clustering,
  scatters: Address = 0,
): void {
  averageLabels(team, points, labels, centers, scatters);
  if (fixed) holdFixed(team.heap, centers, fixed, scatters);
}

/** The points of each cluster. */
export function membersOf(
  team: Team,
  scope: Scope,
  { points, labels, centers }: Clustering,
): Groups {
  return groupByLabel(team, scope, labels, points.count, centers.count);
}

/** The cost of the clustering, once each free center is its cluster's mean. */
export function measureCost(team: Team, clustering: Clustering): number {
  using scope = team.scope();
  const k = clustering.centers.count, scatters = scope.f64(k);
  recenter(team, clustering, scatters);
  return team.heap.f64(scatters, k).reduce((sum, cost) => sum + cost, 0);
}

function emptyClusters(
  team: Team,
  { points, labels, centers, fixed }: Clustering,
): number[] {
  const isUsed = new Uint8Array(centers.count).fill(1, 0, fixed?.count ?? 0);
  const label = team.heap.i32(labels, points.count);
  for (let i = 0; i < label.length; i++) isUsed[label[i]] = 1;
  return [...isUsed.keys()].filter((cluster) => !isUsed[cluster]);
}

/**
 * Labels each point with its nearest center, and writes the squared distance to
 * `costs`. A free center that gets no point is moved onto one of the costliest, so
 * its cluster stays empty only if every point lies on a center.
 */
export function labelExactly(
  team: Team,
  clustering: Clustering,
  costs: Address,
): void {
  const { points, labels, centers } = clustering, { count, dims } = points;
  for (;;) {
    using scope = team.scope();
    new Nearest(team, scope, centers, points).closest(points, labels, costs);
    const empty = emptyClusters(team, clustering);
    if (empty.length === 0) return;
    const weights = points.weights
      ? team.heap.f64(points.weights, count)
      : null;
    const losses = team.heap.f64(costs, count)
      .map((cost, i) => cost * (weights?.[i] ?? 1));
    const least = losses.toSorted().at(-Math.min(count, empty.length))!;
    const from = valuesOf(team.heap, points), to = valuesOf(team.heap, centers);
    let moved = 0;
    for (let i = 0; i < count && moved < empty.length; i++) {
      if (losses[i] < least || losses[i] === 0) continue;
      to.set(from.subarray(i * dims, (i + 1) * dims), empty[moved++] * dims);
    }
    if (moved === 0) return;
  }
}
