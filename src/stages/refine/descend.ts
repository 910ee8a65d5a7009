import { Mover } from "../../compute/kernels/core.generated.ts";
import type { Scope } from "../../compute/memory/scope.ts";
import { Nearest } from "../../compute/nearest/nearest.ts";
import { valuesOf } from "../../compute/points/points.ts";
import type { Team } from "../../compute/threads/team.ts";
import {
  type Clustering,
  labelExactly,
  membersOf,
  recenter,
} from "./clustering.ts";
import { vicinitySize } from "./vicinity.ts";

/** How far to descend. */
export interface DescentPlan {
  /** The most times that each point's shortlist of centers is drawn up. */
  readonly scans: number;
  /** The most sweeps of moves after each scan. */
  readonly sweeps: number;
  /** A sweep that saves no more than this ends its scan. */
  readonly leastGain: number;
}

/** Shortlist slots: a point borders on more clusters in higher dimension. */
export function shortlistLength(dims: number): number {
  return Math.min(8, dims + 2);
}

/**
 * A center's step changes its distance to a point by about step/√dims, so
 * bounds that allow for the whole step would skip nothing in high dimension.
 */
export function cautionFor(dims: number): number {
  return Math.min(1, 6 / Math.sqrt(dims));
}

function scan(
  team: Team,
  scope: Scope,
  clustering: Clustering,
  hasLabels: boolean,
  vicinity: number | null,
): Mover {
  const { points, labels, centers } = clustering, { count } = points;
  const nearest = new Nearest(team, scope, centers, points, "shortlists");
  const length = Math.min(centers.count, shortlistLength(points.dims));
  const mover = scope.struct(Mover, {
    points: points.address,
    centers: centers.address,
    previous: scope.copyOf(valuesOf(team.heap, centers)),
    sizes: scope.i32(centers.count),
    fixed: clustering.fixed?.count ?? 0,
    travel: scope.f32(centers.count, 0),
    length,
    ids: scope.i32(count * length),
    bounds: scope.f32(count * length),
    restsUntil: scope.f32(count),
    wishes: scope.bytes(count),
    unit: nearest.unit,
    caution: cautionFor(points.dims),
  });
  if (vicinity && nearest.method === "bytes") {
    const members = membersOf(team, scope, clustering);
    nearest.shortlistsNearby(
      points,
      members,
      vicinity,
      length,
      mover.ids,
      mover.bounds,
    );
  } else nearest.shortlists(points, length, mover.ids, mover.bounds);
  const size = { count, cost: 3 };
  if (!hasLabels) team.each("readLabels", size, mover.address, labels);
  if (team.core.countSizes(mover.address, labels) > 0) {
    using work = team.scope();
    labelExactly(team, clustering, work.f64(count));
    team.core.countSizes(mover.address, labels);
  }
  if (!hasLabels) recenter(team, clustering);
  team.each("adoptLabels", size, mover.address, labels, nearest.noise);
  return mover;
}

function sweep(
  team: Team,
  { points, centers }: Clustering,
  mover: Mover,
  plan: DescentPlan,
): number {
  using scope = team.scope();
  const steps = scope.f32(centers.count);
  const perCenter = { count: centers.count, cost: 4 + points.dims / 2 };
  const perPoint = { count: points.count, cost: 6 + points.dims / 4 };
  let clock = 0, total = 0;
  for (let done = 0; done < plan.sweeps; done++) {
    team.each("countTravel", perCenter, mover.address, steps);
    const longest = team.heap.f32(steps, centers.count)
      .reduce((a, b) => Math.max(a, b));
    clock += 2 * longest;
    team.each("proposeMoves", perPoint, mover.address, clock);
    const gain = team.core.makeMoves(mover.address);
    total += gain;
    if (gain <= plan.leastGain) break;
  }
  return total;
}

/**
 * Lowers the cost by Hartigan moves, and leaves each center at its cluster's
 * mean. With `hasLabels` the centers are already the labels' means; without,
 * the points first go to their nearest centers.
 */
export function descend(
  team: Team,
  clustering: Clustering,
  plan: DescentPlan,
  hasLabels: boolean,
): void {
  const { points, labels } = clustering;
  let vicinity: number | null = null;
  for (let done = 0; done < plan.scans; done++) {
    using scope = team.scope();
    const mover = scan(
      team,
      scope,
      clustering,
      hasLabels || done > 0,
      vicinity,
    );
    const gain = sweep(team, clustering, mover, plan);
    const size = { count: points.count, cost: 2 };
    team.each("readLabels", size, mover.address, labels);
    team.report((done + 1) / plan.scans);
    // Another scan costs as much as many sweeps, and finds less than this one.
    if (gain <= 20 * plan.leastGain) break;
    if (done === 0 && plan.scans > 1) vicinity = vicinitySize(team, clustering);
  }
  recenter(team, clustering);
}
