// To a search among the free centers, all fixed ones together are only a cap on
// each point's cost. So a free center can jump past any number of them.

import { Points } from "../../compute/kernels/core.generated.ts";
import type { Address, Heap } from "../../compute/memory/heap.ts";
import type { Scope } from "../../compute/memory/scope.ts";
import { labelPoints } from "../../compute/nearest/tally.ts";
import { slicePoints } from "../../compute/points/points.ts";
import type { Team } from "../../compute/threads/team.ts";
import { type Clustering, recenter } from "./clustering.ts";

/** Each point's nearest fixed center. */
export interface Caps {
  /** The number of fixed centers. */
  readonly fixed: number;
  readonly labels: Address;
  readonly costs: Address;
  /** A byte per point, which `gatherFree` sets if a fixed center has it. */
  readonly areCapped: Address;
}

export function capsOf(
  team: Team,
  scope: Scope,
  points: Points,
  fixed: Points,
): Caps {
  const { count } = points, labels = scope.i32(count), costs = scope.f64(count);
  labelPoints(team, points, fixed, labels, costs);
  return { fixed: fixed.count, labels, costs, areCapped: scope.bytes(count) };
}

/**
 * The free clusters, numbered from 0, at their means. A fixed center's points
 * are labelled with the nearest of them. Null if one has no point of its own.
 */
export function gatherFree(
  team: Team,
  scope: Scope,
  clustering: Clustering,
  caps: Caps,
): Clustering | null {
  recenter(team, clustering);
  const { heap } = team, { points } = clustering, { count } = points;
  const k = clustering.centers.count - caps.fixed, labels = scope.i32(count);
  const centers = scope
    .struct(Points, slicePoints(clustering.centers, caps.fixed, k));
  if (heap.f64(centers.weights, k).includes(0)) return null;
  labelPoints(team, points, centers, labels, scope.f64(count));
  const free = heap.i32(labels, count), capped = heap.u8(caps.areCapped, count);
  heap.i32(clustering.labels, count).forEach((label, i) => {
    capped[i] = Number(label < caps.fixed);
    if (!capped[i]) free[i] = label - caps.fixed;
  });
  return { points, labels, centers };
}

/** Turns labels of free clusters, and −1 for a cap, into labels of all. */
export function scatterFree(
  heap: Heap,
  { points: { count }, labels }: Clustering,
  caps: Caps,
): void {
  const nearest = heap.i32(caps.labels, count);
  heap.i32(labels, count).forEach((label, i, all) => {
    all[i] = label < 0 ? nearest[i] : label + caps.fixed;
  });
}
