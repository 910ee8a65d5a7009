import { F64s, I32s, U8s } from "../../compute/kernels/lib/arrays.as.ts";
import { Points } from "../../compute/kernels/lib/points.as.ts";
import { Random } from "../../compute/kernels/lib/random.as.ts";
import { Vectors } from "../../compute/kernels/lib/vectors.as.ts";
import { Groups } from "../../compute/points/groups.as.ts";
import { LEAST_REMAINDER } from "./moves.as.ts";
import { Region } from "./region.as.ts";

// A trial opens a cluster at a costly point, closes one that is little missed,
// and descends. Slightly worse outcomes are accepted early on, as in annealing,
// and the best state is what a search returns.

const MOST_SWEEPS = 40;
/** A descent is given up when this many more sweeps like its last would not do. */
const HOPE = 5;
/**
 * Changes of cost are summed as they come, so one of more than this many times
 * the region's cost would leave rounding errors that pass for gains.
 */
const MOST_SETBACK = 1e4;
/** Float32 copies tell points apart within this many radii of their origin. */
const COPY_REACH = 1e3;

/** Searches to run: each region, `replicas` times over with different draws. */
@unmanaged
export class Swaps {
  /** Float64. */
  points: Points;
  centers: Points;
  /** The points of each cluster. */
  clusters: Groups;
  /** The clusters of each region. */
  regions: Groups;
  /** Null, or each point's cost at the nearest fixed center. */
  caps: F64s;
  /** With `caps`: whether a point is with that center, and only near its cluster. */
  areCapped: U8s;
  replicas: i32;
  seed: u32;
  trialsPerCluster: f64;
  workPerCluster: f64;
  /** The worst setback that is accepted, as a share of a cluster's cost. */
  heat: f64;
  caution: f64;
  /** Output: `[replicas, points]` labels, which are −1 for a fixed center. */
  labels: I32s;
  /** Output: `[regions, replicas]` changes of cost. */
  changes: F64s;
  scratch: U8s;
  scratchPerLane: i32;
}

/** The bytes that a region of this size can take, with its backup. */
export function regionBytes(count: i32, clusters: i32, dims: i32): f64 {
  return 1024 + <f64> count * (4 * <f64> dims + 44) +
    <f64> (clusters + 10) * (24 * <f64> dims + 48);
}

/** The slot with the most means within reach, and the heaviest of those. */
function chooseOrigin(r: Region, k: i32): i32 {
  const reach = COPY_REACH / r.scale;
  let best = 0, mostNear = 0;
  for (let slot = 0; slot < k; slot++) {
    const isHeavier = r.masses[slot] > r.masses[best];
    if (mostNear == k && !isHeavier) continue;
    let near = 0;
    for (let other = 0; other < k; other++) {
      const apart = Vectors.distance<f64>(
        r.mean(slot),
        r.mean(other),
        r.points.dims,
      );
      near += <i32> (apart <= reach * reach);
    }
    if (near < mostNear || (near == mostNear && !isHeavier)) continue;
    best = slot;
    mostNear = near;
  }
  return best;
}

/** Copies a region's clusters into `r`, and returns their cost. */
function load(r: Region, job: Swaps, ids: I32s, k: i32): f64 {
  const clusters = job.clusters, dims = job.points.dims;
  let count = 0;
  for (let slot = 0; slot < k; slot++) {
    count += clusters.ends[ids[slot]] - clusters.starts[ids[slot]];
  }
  const hasCaps = !job.caps.isNull;
  r.layOut(job.points, count, (k + 8 + <i32> hasCaps) & ~7);
  r.caps = job.caps;
  r.capped = hasCaps ? k : -1;
  r.means.fill(0, r.slots * dims);
  r.masses.fill(0, r.slots);
  r.sizes.fill(0, r.slots);
  r.travel.fill(0, r.slots);
  if (hasCaps) r.sizes[k] = 1;
  let i = 0, cost = 0.0, weight = 0.0;
  for (let slot = 0; slot < k; slot++) {
    const start = clusters.starts[ids[slot]], end = clusters.ends[ids[slot]];
    job.centers.read(ids[slot], r.mean(slot));
    r.masses[slot] = job.centers.weights[ids[slot]];
    r.sizes[slot] = end - start;
    weight += r.masses[slot];
    for (let at = start; at < end; at++, i++) {
      r.members[i] = clusters.order[at];
      if (hasCaps && job.areCapped[r.members[i]]) {
        r.labels[i] = <u8> k;
        r.sizes[slot] -= 1;
        weight += r.weight(i);
        cost += r.weight(i) * job.caps[r.members[i]];
      } else {
        r.labels[i] = <u8> slot;
        cost += r.weight(i) *
          Vectors.distance<f64>(r.point(i), r.mean(slot), dims);
      }
    }
  }
  r.scale = sqrt(weight / cost);
  r.origin.copyFrom(r.mean(chooseOrigin(r, k)), dims);
  r.weightScale = <f64> count / weight;
  r.caution = job.caution;
  r.change = 0;
  r.work = 0;
  for (i = 0; i < count; i++) {
    const x = r.point(i), copy = r.copies.from(i * dims);
    for (let d = 0; d < dims; d++) {
      copy[d] = <f32> ((x[d] - r.origin[d]) * r.scale);
    }
    r.copyWeights[i] = <f32> (r.weight(i) * r.weightScale);
  }
  for (let slot = 0; slot < r.slots; slot++) r.publish(slot);
  r.rivals.fill(0, count);
  r.bestLabels.copyFrom(r.labels, count);
  return cost;
}

/** Descends from a look at every point, then saves the state and its odds. */
function settle(r: Region, leastGain: f64): void {
  r.travel.fill(0, r.slots);
  r.dues.fill(-Infinity, r.count);
  for (let sweep = 0; sweep < MOST_SWEEPS && r.sweep() > leastGain;) sweep++;
  let total: f32 = 0;
  for (let i = 0; i < r.count; i++) {
    total += r.copyWeights[i] * r.leaveCosts[i];
    r.odds[i] = total;
  }
  r.save();
}

function drawPoint(r: Region, bits: u64): i32 {
  const mark = <f32> Random.unit(bits) * r.odds[r.count - 1];
  let low = 0, high = r.count - 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (r.odds[middle] > mark) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Starts a cluster at point `p` in an empty slot, and returns the slot. */
function open(r: Region, p: i32, leave: f64): i32 {
  let slot = 0;
  while (r.sizes[slot] > 0) slot++;
  r.shift(r.labels[p], p, -r.weight(p), leave);
  r.shift(slot, p, r.weight(p), 0);
  r.labels[p] = <u8> slot;
  const dims = r.points.dims, x = r.point(p), scale = 0.5 * r.scale * r.scale;
  for (let i = 0; i < r.count; i++) {
    const cost = Vectors.distance<f64>(r.point(i), x, dims) * scale;
    if (cost <= r.joinCosts[i]) r.dues[i] = -Infinity;
  }
  r.work += <f64> r.count * (2 + <f64> dims / 4);
  return slot;
}

/** The least missed of a few random clusters, `spared` aside. */
function drawVictim(r: Region, spared: i32, k: i32, key: u64): i32 {
  const losses = r.losses;
  losses.fill(0, r.slots);
  for (let i = 0; i < r.count; i++) {
    losses[r.labels[i]] += r.copyWeights[i] *
      (r.joinCosts[i] - r.leaveCosts[i]);
  }
  r.work += <f64> r.count;
  let victim = -1;
  for (let left = 1 + Random.below(key, 1 + k / 4); left > 0;) {
    key = Random.mix(key);
    const slot = Random.below(key, r.slots);
    if (slot == spared || slot == r.capped || r.sizes[slot] == 0) continue;
    if (victim < 0 || losses[slot] < losses[victim]) victim = slot;
    left--;
  }
  return victim;
}

/** Hands a cluster's points to their rivals. Fails if float64 cannot follow. */
function close(r: Region, slot: i32, cost: f64): bool {
  for (let i = 0; i < r.count; i++) {
    if (<i32> r.rivals[i] == slot) r.dues[i] = -Infinity;
    if (<i32> r.labels[i] != slot) continue;
    const rival = r.findRival(i), w = r.weight(i), mass = r.masses[slot];
    if (r.sizes[rival] == 0) return false;
    if (r.sizes[slot] > 1 && mass - w < LEAST_REMAINDER * mass) return false;
    const join = r.joinCost(i, rival);
    if (w * join > MOST_SETBACK * cost) return false;
    r.shift(slot, i, -w, r.leaveCost(i));
    r.shift(rival, i, w, join);
    r.labels[i] = <u8> rival;
    r.dues[i] = -Infinity;
  }
  return true;
}

/** Tries one swap, and returns whether the change ended below `ceiling`. */
function trySwap(r: Region, k: i32, cost: f64, key: u64, ceiling: f64): bool {
  const p = drawPoint(r, key), leave = r.leaveCost(p);
  r.work += 100;
  if (leave == 0) return false;
  const slot = open(r, p, leave);
  r.sweep();
  r.sweep();
  if (!close(r, drawVictim(r, slot, k, Random.mix(key)), cost)) return false;
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    const gain = r.sweep();
    if (gain <= 0 || r.change - HOPE * gain > ceiling) break;
  }
  return r.change < ceiling;
}

function search(r: Region, job: Swaps, k: i32, cost: f64, seed: u64): f64 {
  const trials = job.trialsPerCluster * <f64> k;
  const work = job.workPerCluster * <f64> k, noise = 1e-10 * cost;
  let best = 0.0;
  for (let trial = 0, isAccepted = true;; trial++) {
    if (isAccepted) settle(r, noise);
    if (isAccepted && r.change < best - noise) {
      best = r.change;
      r.bestLabels.copyFrom(r.labels, r.count);
    }
    const left = 1 - max(<f64> trial / trials, r.work / work);
    if (!(left > 0)) break;
    const key = Random.mix(seed + <u64> trial), before = r.change;
    const luck = Random.unit(Random.mix(~key));
    const setback = job.heat * left * luck * luck * cost / <f64> k;
    isAccepted = trySwap(r, k, cost, key, before + setback - noise) &&
      abs(r.change - before) > noise;
    if (isAccepted) continue;
    r.restore();
    r.change = before;
  }
  return best;
}

/** Runs the searches `[from, to)`, numbered region by region. */
export function searchRegions(from: i32, to: i32, lane: i32, job: Swaps): void {
  const r = changetype<Region>(job.scratch.from(lane * job.scratchPerLane));
  const regions = job.regions;
  for (let at = from; at < to; at++) {
    const region = at / job.replicas;
    const ids = regions.order.from(regions.starts[region]);
    const k = regions.ends[region] - regions.starts[region];
    const cost = load(r, job, ids, k);
    job.changes[at] = cost > 0 && (k > 1 || r.capped >= 0)
      ? search(r, job, k, cost, Random.draw(job.seed, at))
      : 0;
    // The k slots in use take the region's cluster numbers, in order.
    const numbers = r.sizes,
      labels = job.labels.from(
        (at % job.replicas) * job.points.count,
      );
    numbers.fill(-1, r.slots);
    for (let i = 0, used = 0; i < r.count; i++) {
      const slot = <i32> r.bestLabels[i];
      if (numbers[slot] < 0 && slot != r.capped) numbers[slot] = ids[used++];
      labels[r.members[i]] = numbers[slot];
    }
  }
}
