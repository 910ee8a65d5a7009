import { hash, seededRandom } from "../../base/random.ts";
import {
  type Groups,
  type Points,
  Swaps,
} from "../../compute/kernels/core.generated.ts";
import type { Scope } from "../../compute/memory/scope.ts";
import { averageGroups, groupsOf } from "../../compute/points/groups.ts";
import { valuesOf } from "../../compute/points/points.ts";
import type { Team } from "../../compute/threads/team.ts";
import { type Caps, capsOf, gatherFree, scatterFree } from "./caps.ts";
import { type Clustering, membersOf, recenter } from "./clustering.ts";
import { cautionFor } from "./descend.ts";

/** A region has 64 slots, and a trial needs a free one. */
const REGION_CLUSTERS = 63;

/** How long to search. Trials stop at whichever limit comes first. */
export interface SwapPlan {
  readonly rounds: number;
  /** Trials per cluster, over all rounds. */
  readonly trials: number;
  /** Counted work over all rounds, in rough nanoseconds. */
  readonly work: number;
  /** The worst setback that is accepted, as a share of a cluster's cost. */
  readonly heat: number;
  readonly seed: number;
}

/** The rough nanoseconds that a search takes to visit every point once. */
export function sweepWork(points: number, k: number, dims: number): number {
  return points * (40 + dims * (Math.min(k, REGION_CLUSTERS) + 8) / 16);
}

/** Cuts the clusters into regions of neighbours, along random directions. */
function drawRegions(
  scope: Scope,
  centers: Points,
  most: number,
  random: () => number,
): number[][] {
  const { dims } = centers, values = valuesOf(scope.heap, centers);
  const heights = new Float64Array(centers.count);
  const cut = (ids: number[]): number[][] => {
    if (ids.length <= most) return [ids];
    const first = Math.floor(random() * ids.length);
    const second = (first + 1 + Math.floor(random() * (ids.length - 1))) %
      ids.length;
    const a = ids[first] * dims, b = ids[second] * dims;
    for (const id of ids) {
      let height = 0;
      for (let d = 0; d < dims; d++) {
        height += (values[id * dims + d] - values[a + d]) *
          (values[b + d] - values[a + d]);
      }
      heights[id] = height;
    }
    ids.sort((p, q) => heights[p] - heights[q] || p - q);
    const middle = Math.round(ids.length * (0.4 + 0.2 * random()));
    return [...cut(ids.slice(0, middle)), ...cut(ids.slice(middle))];
  };
  return cut(Array.from(heights.keys()));
}

function toGroups(scope: Scope, lists: readonly number[][]): Groups {
  let end = 0;
  const ends = lists.map((list) => end += list.length);
  return groupsOf(
    scope,
    scope.intsOf(lists.flat()),
    [0, ...ends.slice(0, -1)],
    ends,
  );
}

function swapRound(
  team: Team,
  clustering: Clustering,
  caps: Caps | undefined,
  plan: SwapPlan,
  round: number,
): void {
  using scope = team.scope();
  const free = caps ? gatherFree(team, scope, clustering, caps) : clustering;
  if (!free) return;
  const { heap } = team, { points, centers } = free, k = centers.count;
  const clusters = membersOf(team, scope, free);
  if (!caps) averageGroups(team, points, clusters, centers);
  const starts = heap.i32(clusters.starts, k),
    ends = heap.i32(clusters.ends, k);
  if (ends.some((end, cluster) => end === starts[cluster])) return;
  const seed = hash(plan.seed, round);
  const regions = drawRegions(
    scope,
    centers,
    // The fixed centers take one slot together.
    REGION_CLUSTERS - (caps ? 1 : 0),
    seededRandom(seed),
  );
  const bytes = regions.reduce((most, ids) => {
    const count = ids.reduce((sum, id) => sum + ends[id] - starts[id], 0);
    return Math.max(
      most,
      team.core.regionBytes(count, ids.length, points.dims),
    );
  }, 0);
  const scratchPerLane = 64 * Math.ceil(bytes / 64);
  // A fixed number, so that the result does not depend on the lanes.
  const replicas = regions.length === 1 ? 2 : 1;
  const count = regions.length * replicas, share = plan.rounds * replicas;
  const job = scope.struct(Swaps, {
    points: points.address,
    centers: centers.address,
    clusters: clusters.address,
    regions: toGroups(scope, regions).address,
    caps: caps?.costs ?? 0,
    areCapped: caps?.areCapped ?? 0,
    replicas,
    seed,
    trialsPerCluster: plan.trials / share,
    workPerCluster: plan.work / share / k,
    heat: plan.heat * (1 - round / plan.rounds),
    caution: cautionFor(points.dims),
    labels: scope.i32(replicas * points.count),
    changes: scope.f64(count),
    scratch: scope.bytes(team.lanes * scratchPerLane),
    scratchPerLane,
  });
  team.each("searchRegions", { count, cost: 1e7 }, job.address);
  const changes = heap.f64(job.changes, count);
  const winner = replicas === 1 ? 0 : changes.indexOf(Math.min(...changes));
  const labelBytes = 4 * points.count;
  heap.copy(clustering.labels, job.labels + winner * labelBytes, labelBytes);
  if (caps) scatterFree(heap, clustering, caps);
}

/**
 * Escapes local minima by opening and closing clusters. Regions of neighbouring
 * clusters are searched side by side, and drawn anew each round. The points are
 * float64, and the centers end at their clusters' means.
 */
export function searchSwaps(
  team: Team,
  clustering: Clustering,
  plan: SwapPlan,
): void {
  using scope = team.scope();
  const { points, fixed } = clustering;
  const caps = fixed && capsOf(team, scope, points, fixed);
  for (let round = 0; round < plan.rounds; round++) {
    swapRound(team, clustering, caps, plan, round);
    team.report((round + 1) / plan.rounds);
  }
  recenter(team, clustering);
}
