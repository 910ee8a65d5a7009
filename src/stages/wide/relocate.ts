// Moves centers from where they are little missed to clusters worth splitting.

import { sum } from "../../base/sums.ts";
import { weightsOf } from "../../compute/codes/codes.ts";
import type { Groups } from "../../compute/kernels/core.generated.ts";
import { type Partition, SHORTLIST } from "./partition.ts";

/** Later moves add to what a split gains, and soften what a closing costs. */
const BOLDNESS = 1.5;
const TRIED_SHARE = 0.5;
const LEAST_TRIED = 16;

/** Per cluster: what closing it would cost, and the rival that would gain most rows. */
function priceClosings(
  { team: { heap }, clusters, rows, means }: Partition,
  members: Groups,
): { losses: Float64Array; heirs: Int32Array } {
  const k = means.count, { count } = rows;
  const order = heap.i32(members.order, count),
    ends = heap.i32(members.ends, k);
  const lists = heap.i32(clusters.shortlists, SHORTLIST * count);
  const leave = heap.f32(clusters.leaveCosts, count),
    join = heap.f32(clusters.joinCosts, count);
  const weights = weightsOf(heap, rows),
    masses = heap.f64(means.weights, k);
  const losses = new Float64Array(k),
    heirs = new Int32Array(k).fill(-1),
    votes = new Int32Array(k);
  for (let cluster = 0, start = 0; cluster < k; start = ends[cluster++]) {
    let most = 0;
    for (let at = start; at < ends[cluster]; at++) {
      const row = order[at],
        w = weights[row],
        rival = lists[SHORTLIST * row + 1];
      losses[cluster] += w *
        (join[row] - leave[row] * (1 - w / masses[cluster]));
      if (++votes[rival] <= most) continue;
      most = votes[rival];
      heirs[cluster] = rival;
    }
    for (let at = start; at < ends[cluster]; at++) {
      votes[lists[SHORTLIST * order[at] + 1]] = 0;
    }
  }
  return { losses, heirs };
}

/** The costs, with 0 for those that are too small to be worth a trial split. */
function costliestOnly(costs: Float64Array): Float64Array {
  const tried = Math.max(LEAST_TRIED, TRIED_SHARE * costs.length);
  const least = costs.toSorted()[Math.max(0, Math.floor(costs.length - tried))];
  return costs.map((cost) => cost >= least ? cost : 0);
}

/** Pairs clusters to close with clusters to split, while the pairs pay. */
function choosePairs(
  losses: Float64Array,
  heirs: Int32Array,
  gains: Float64Array,
): Map<number, number> {
  const byLoss = [...losses.keys()].sort((a, b) => losses[a] - losses[b]);
  const byGain = [...gains.keys()].sort((a, b) => gains[b] - gains[a]);
  const pairs = new Map<number, number>(), spared = new Set<number>();
  let next = 0;
  for (const closed of byLoss) {
    if (spared.has(closed) || pairs.has(heirs[closed])) continue;
    while (byGain[next] === closed || pairs.has(byGain[next])) next++;
    const opened = byGain[next++];
    if (!(BOLDNESS * gains[opened] > Math.max(0, losses[closed]))) break;
    pairs.set(closed, opened);
    spared.add(opened).add(heirs[closed]);
  }
  return pairs;
}

/**
 * Relocates the centers for which that promises to pay. Returns about what it
 * saves at once, or null if none moved.
 */
export function relocate(
  partition: Partition,
  seed: number,
): number | null {
  const { team, clusters, rows: { count, stride }, means: { count: k } } =
      partition,
    { heap } = team;
  using scope = team.scope();
  partition.survey();
  const members = partition.members(scope),
    sidesAt = scope.bytes(count),
    gains = scope.copyOf(costliestOnly(partition.costs()));
  team.each(
    "trySplits",
    { count: k, cost: stride * count / k },
    clusters.address,
    members.address,
    seed,
    sidesAt,
    gains,
  );
  const { losses, heirs } = priceClosings(partition, members);
  const gain = heap.f64(gains, k), pairs = choosePairs(losses, heirs, gain);
  if (pairs.size === 0) return null;
  const twins = new Int32Array(k).fill(-1), isClosed = new Uint8Array(k);
  for (const [closed, opened] of pairs) {
    twins[opened] = closed;
    isClosed[closed] = 1;
  }
  const labels = heap.i32(clusters.labels, count),
    sides = heap.u8(sidesAt, count);
  const lists = heap.i32(clusters.shortlists, SHORTLIST * count);
  for (let row = 0; row < count; row++) {
    const own = labels[row], at = SHORTLIST * row;
    if (isClosed[own]) {
      labels[row] = lists.subarray(at + 1, at + SHORTLIST).find((id) =>
        !isClosed[id]
      ) ?? heirs[own];
    } else if (twins[own] >= 0) {
      lists[at + SHORTLIST - 1] = twins[own];
      if (sides[row]) labels[row] = twins[own];
    } else if (twins[lists[at + 1]] >= 0) {
      lists[at + SHORTLIST - 1] = twins[lists[at + 1]];
    }
  }
  partition.recenter();
  return sum(
    [...pairs].map(([closed, opened]) =>
      Math.max(0, gain[opened] - losses[closed])
    ),
  );
}
