import { seededRandom } from "../../base/random.ts";
import { Points } from "../../compute/kernels/core.generated.ts";
import type { Scope } from "../../compute/memory/scope.ts";
import { Nearest } from "../../compute/nearest/nearest.ts";
import { averageGroups, groupsOf } from "../../compute/points/groups.ts";
import { allocatePoints, slicePoints } from "../../compute/points/points.ts";
import type { Team } from "../../compute/threads/team.ts";
import { splitIntoGroups } from "../split/split.ts";
import { countMultisets, multisetCentroids } from "./multisets.ts";

/** The paper's construction is used in full while it has no more members. */
const MOST_MULTISETS = 1_000;
const LARGEST_MULTISET = 4;
const FAR_GAIN = 1e3;
const LEAST_SEEDS = 48;
const LARGEST_NEIGHBOURHOOD = 32;

/** What candidates to build. */
export interface CandidatePlan {
  readonly k: number;
  /** If given, k is only a limit, and this decides the number of clusters. */
  readonly penalty?: number;
  /** Half the number of sampled candidates per cluster. */
  readonly seedsPerCluster: number;
  readonly seed: number;
  /** Below 1, shrinks the sets that a small instance gets whatever its k. */
  readonly share?: number;
}

/** Candidate centers, and a first guess at the price that opens k of them. */
export interface Candidates {
  readonly points: Points;
  readonly price: number;
}

/** What one more part gains near k parts, which is what a center is worth. */
function marginalGain(totals: Float64Array, k: number): number {
  const more = Math.min(totals.length, Math.ceil(1.4 * k));
  const fewer = Math.max(1, Math.min(more - 1, Math.floor(0.7 * k)));
  const gainFrom = (parts: number): number =>
    (totals[parts - 1] - totals[more - 1]) / (more - parts);
  // Far points that get centers of their own say nothing of the others' worth.
  const next = k < more ? gainFrom(k) : 0;
  const gain = next > 0 && gainFrom(fewer) > FAR_GAIN * next
    ? next
    : gainFrom(fewer);
  return gain > 0 ? gain : Math.max(totals[0] * 1e-16, 1e-280);
}

/**
 * Twice the parts that a split would make at this price, up to k. Candidates for
 * far more clusters than open would make every client's list long.
 */
function clustersAtPenalty(
  team: Team,
  clients: Points,
  k: number,
  penalty: number,
): number {
  using scope = team.scope();
  const { groups, totals } = splitIntoGroups(team, scope, clients, k, true);
  const costs = team.heap.f64(totals, groups.count).map((total, p) =>
    total + penalty * p
  );
  return Math.min(
    k,
    2 * (1 + costs.indexOf(costs.reduce((a, b) => Math.min(a, b)))),
  );
}

/** Averages a random number of each seed's nearest clients, about a cluster's worth. */
function averageNeighbourhoods(
  team: Team,
  clients: Points,
  seeds: Points,
  out: Pick<Points, "values" | "weights">,
  { k, seed }: CandidatePlan,
): void {
  using scope = team.scope();
  const { count } = seeds;
  const size = Math.min(LARGEST_NEIGHBOURHOOD, Math.ceil(clients.count / k));
  const lists = new Nearest(team, scope, clients, seeds)
    .neighbours(scope, seeds, size);
  const random = seededRandom(seed);
  const starts = Array.from({ length: count }, (_, i) => i * lists.length);
  const ends = starts.map((start) =>
    start + Math.ceil(lists.length * (0.4 + 0.6 * random()))
  );
  averageGroups(team, clients, groupsOf(scope, lists.ids, starts, ends), out);
}

/**
 * Builds candidate centers for float64 clients. Beyond the smallest instances
 * they are the centroids of a split of the clients, where a far client is a
 * part of its own, and of the neighbourhoods around those centroids.
 */
export function buildCandidates(
  team: Team,
  scope: Scope,
  clients: Points,
  { penalty, ...given }: CandidatePlan,
): Candidates {
  using work = team.scope();
  const plan = penalty === undefined
    ? given
    : { ...given, k: clustersAtPenalty(team, clients, given.k, penalty) };
  const { share = 1 } = plan;
  const limit = Math.ceil(
    Math.max(share * LEAST_SEEDS, plan.seedsPerCluster * plan.k),
  );
  const { groups, totals } = splitIntoGroups(team, work, clients, limit, true);
  const { count } = groups;
  const price = marginalGain(team.heap.f64(totals, count), plan.k);
  for (let size = LARGEST_MULTISET; size >= 2; size--) {
    if (countMultisets(clients.count, size) <= share * MOST_MULTISETS) {
      return { points: multisetCentroids(team, scope, clients, size), price };
    }
  }
  const points = allocatePoints(scope, 2 * count, clients.dims);
  const seeds = work.struct(Points, slicePoints(points, 0, count));
  averageGroups(team, clients, groups, seeds);
  const rest = slicePoints(points, count, count);
  averageNeighbourhoods(team, clients, seeds, rest, plan);
  return { points, price };
}

/** As `buildCandidates`, for a result that lives until the run ends. */
export function proposeCandidates(
  team: Team,
  clients: Points,
  plan: CandidatePlan,
): Candidates {
  return buildCandidates(team, team.scope(), clients, plan);
}
