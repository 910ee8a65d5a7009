import {
  Groups,
  type Points,
  Router,
  Splitter,
} from "../../compute/kernels/core.generated.ts";
import type { Address } from "../../compute/memory/heap.ts";
import type { Scope } from "../../compute/memory/scope.ts";
import { allocateLike } from "../../compute/points/points.ts";
import type { Team } from "../../compute/threads/team.ts";

/** The share of the parts that are made depth first, for the cache's sake. */
const EAGER_SHARE = 0.85;
/** The share of the parts that a sample may decide; the rest mend what it missed. */
const SAMPLED_SHARE = 0.8;
const SAMPLES_PER_PART = 4;
/** A denser sample saves too little. */
const LEAST_STRIDE = 4;

/** Room to split the points into `parts`; its results belong to `owner`. */
function allocateSplitter(
  team: Team,
  scope: Scope,
  { address, count, dims }: Points,
  parts: number,
  owner: Scope,
  router: Address = 0,
): Splitter {
  return scope.struct(Splitter, {
    points: address,
    order: owner.i32(count),
    starts: owner.i32(parts),
    ends: owner.i32(parts),
    totals: owner.f64(parts),
    spareOrder: scope.i32(count),
    means: scope.f64(parts * dims),
    weights: scope.f64(parts),
    scatters: scope.f64(parts),
    trust: scope.f64(parts),
    queue: scope.i32(parts),
    scratch: scope.f64(team.core.splitterScratch(dims)),
    router,
  });
}

/** Groups of neighbouring points. */
export interface Split {
  readonly groups: Groups;
  /** Float64; entry p is the scatter that was left at p + 1 groups. */
  readonly totals: Address;
}

/**
 * Splits float64 points top-down into at most `limit` groups. Only a strict
 * largest-first order, which is slower, makes the totals meaningful.
 */
export function splitIntoGroups(
  team: Team,
  scope: Scope,
  points: Points,
  limit: number,
  needsTotals = false,
): Split {
  using work = team.scope();
  const room = Math.min(limit, points.count);
  const splitter = allocateSplitter(team, work, points, room, scope);
  const eagerLimit = needsTotals ? 0 : EAGER_SHARE * room;
  const count = team.core.splitPoints(splitter.address, room, eagerLimit);
  return {
    groups: scope.struct(Groups, { ...splitter, count }),
    totals: splitter.totals,
  };
}

/**
 * Splits a sample, and sends every point down the same cuts. The last cuts see
 * all points, so far ones that the sample missed still get groups of their own.
 */
export function splitRoughly(
  team: Team,
  scope: Scope,
  points: Points,
  limit: number,
  seed: number,
): Groups {
  const { core } = team, { count, dims } = points;
  const stride = Math.floor(count / (SAMPLES_PER_PART * limit));
  if (stride < LEAST_STRIDE) {
    return splitIntoGroups(team, scope, points, limit).groups;
  }
  using work = team.scope();
  const sample = allocateLike(work, points, Math.floor(count / stride));
  core.drawBatch(
    0,
    sample.count,
    0,
    points.address,
    stride,
    0,
    seed,
    sample.address,
  );
  const room = Math.ceil(SAMPLED_SHARE * limit), labels = work.i32(count);
  const anchors = work.f64(room * dims);
  const { address: router } = work.struct(Router, {
    planes: work.f64(room * (dims + 1)),
    links: work.i32(2 * room, ~0),
    homes: work.i32(room, 0),
    anchors,
    moments: work.f64(room * (dims + 2), 0),
  });
  const pilot = allocateSplitter(team, work, sample, room, work, router);
  const given = core.splitPoints(pilot.address, room, EAGER_SHARE * room);
  team.heap.copy(anchors, pilot.means, 8 * given * dims);
  core.routePoints(router, points.address, labels);
  const splitter = allocateSplitter(team, work, points, limit, scope);
  core.sortByLabel(
    labels,
    count,
    work.struct(Groups, { ...splitter, count: given }).address,
  );
  return scope.struct(Groups, {
    ...splitter,
    count: core.splitRouted(splitter.address, router, given, limit),
  });
}
