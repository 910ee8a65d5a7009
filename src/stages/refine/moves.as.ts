import { F32s, F64s, I32s, U8s } from "../../compute/kernels/lib/arrays.as.ts";
import { Points } from "../../compute/kernels/lib/points.as.ts";
import { Scalar } from "../../compute/kernels/lib/simd.as.ts";
import { Vectors } from "../../compute/kernels/lib/vectors.as.ts";

// Hartigan's rule: moving a point of weight w out of a cluster of weight W saves
// w · d² · W / (W − w), and moving it into one costs w · d² · W / (W + w).
// Moves are proposed in parallel against fixed centers, then checked and made
// one by one. So the cost only falls, and the thread count does not matter.

/** A gain smaller than this share could be rounding, and could cycle. */
export const WORTHWHILE = 1 - 1e-11;
/** Below this share of a cluster's weight, what a point leaves behind is noise. */
export const LEAST_REMAINDER = 1e-9;

/** Points in clusters whose centers are their means. */
@unmanaged
export class Mover {
  points: Points;
  centers: Points;
  /** The centers as they were when travel was last counted. */
  previous: F64s;
  sizes: I32s;
  /** So many leading centers never move. Their weights are vast. */
  fixed: i32;
  /** Per center: how far it has moved in all, in units, times `caution`. */
  travel: F32s;
  /** Slots per shortlist. Slot 0 holds the point's own cluster. */
  length: i32;
  ids: I32s;
  /**
   * Per slot: the distance when last measured, less the travel until then for
   * slot 0 and plus it for the others. Adding back today's travel bounds it.
   */
  bounds: F32s;
  /** Per point: the clock reading until which it cannot want to move. */
  restsUntil: F32s;
  /** Per point: the slot it wants to move to, or 0. */
  wishes: U8s;
  unit: f64;
  /** 1 makes the bounds safe. In high dimension far less is nearly as good. */
  caution: f64;
}

/** Puts each point's label into slot 0, and widens the bounds by `margin`. */
export function adoptLabels(
  from: i32,
  to: i32,
  _lane: i32,
  mover: Mover,
  labels: I32s,
  margin: f32,
): void {
  const length = mover.length;
  for (let i = from; i < to; i++) {
    const ids = mover.ids.from(i * length);
    const bounds = mover.bounds.from(i * length);
    if (ids[0] != labels[i]) {
      let slot = 1;
      while (slot < length - 1 && ids[slot] != labels[i]) slot++;
      const own = ids[slot] == labels[i] ? bounds[slot] : <f32> Infinity;
      ids[slot] = ids[0];
      bounds[slot] = bounds[0];
      ids[0] = labels[i];
      bounds[0] = own;
    }
    bounds[0] += 2 * margin;
    mover.restsUntil[i] = 0;
    mover.wishes[i] = 0;
  }
}

export function readLabels(
  from: i32,
  to: i32,
  _lane: i32,
  mover: Mover,
  labels: I32s,
): void {
  for (let i = from; i < to; i++) labels[i] = mover.ids[i * mover.length];
}

/** Adds each center's latest step to its travel, and writes it to `steps`. */
export function countTravel(
  from: i32,
  to: i32,
  _lane: i32,
  mover: Mover,
  steps: F32s,
): void {
  const dims = mover.centers.dims, scale = mover.caution / mover.unit;
  for (let c = from; c < to; c++) {
    const center = mover.centers.row<f64>(c);
    const previous = mover.previous.from(c * dims);
    const step = sqrt(Vectors.distance<f64>(center, previous, dims));
    steps[c] = <f32> (step * scale);
    mover.travel[c] += steps[c];
    if (step > 0) previous.copyFrom(center, dims);
  }
}

function propose<T>(mover: Mover, i: i32, clock: f32): void {
  const points = mover.points, centers = mover.centers, dims = points.dims;
  const length = mover.length, travel = mover.travel, masses = centers.weights;
  const ids = mover.ids.from(i * length),
    bounds = mover.bounds.from(i * length);
  const own = ids[0], w = points.weight(i), remainder = masses[own] - w;
  if (mover.sizes[own] == 1 || remainder < LEAST_REMAINDER * masses[own]) {
    return;
  }
  const x = points.row<T>(i), perUnit = 1 / mover.unit;
  // A distance times 1 + w/2W is at least the root of its Hartigan term.
  const leaving = 1 + 0.5 * w / remainder;
  let limit = <f64> (bounds[0] + travel[own]) * leaving;
  let isMeasured = false, leave = 0.0, wish = 0, gap = Infinity;
  for (let slot = 1; slot < length; slot++) {
    const c = ids[slot], joining = 1 + 0.5 * w / masses[c];
    let lower = <f64> (bounds[slot] - travel[c]);
    if (lower < limit * joining && !isMeasured) {
      const cost = Vectors.distance<T>(x, centers.row<f64>(own), dims);
      const distance = sqrt(cost) * perUnit;
      bounds[0] = <f32> distance - travel[own];
      limit = distance * leaving;
      leave = WORTHWHILE * cost * masses[own] / remainder;
      isMeasured = true;
    }
    if (lower < limit * joining) {
      const cost = Vectors.distance<T>(x, centers.row<f64>(c), dims);
      const join = cost * masses[c] / (masses[c] + w);
      lower = sqrt(cost) * perUnit;
      bounds[slot] = <f32> lower + travel[c];
      if (join < leave) {
        leave = join;
        wish = slot;
      }
    }
    gap = Scalar.min(gap, lower - limit * joining);
  }
  mover.wishes[i] = <u8> wish;
  mover.restsUntil[i] = clock + <f32> gap;
}

/** `clock` is the sum, over the sweeps so far, of twice the longest step. */
export function proposeMoves(
  from: i32,
  to: i32,
  _lane: i32,
  mover: Mover,
  clock: f32,
): void {
  const restsUntil = mover.restsUntil, now = f32x4.splat(clock);
  for (let first = from; first < to; first += 16) {
    const rests = restsUntil.from(first);
    const resting = i32x4.bitmask(f32x4.gt(rests.vector(0), now)) |
      i32x4.bitmask(f32x4.gt(rests.vector(4), now)) << 4 |
      i32x4.bitmask(f32x4.gt(rests.vector(8), now)) << 8 |
      i32x4.bitmask(f32x4.gt(rests.vector(12), now)) << 12;
    let awake = ~resting & ((1 << min(16, to - first)) - 1);
    for (; awake; awake &= awake - 1) {
      if (mover.points.isNarrow) propose<f32>(mover, first + ctz(awake), clock);
      else propose<f64>(mover, first + ctz(awake), clock);
    }
  }
}

function move<T>(mover: Mover, i: i32, slot: i32): f64 {
  const points = mover.points, centers = mover.centers, dims = points.dims;
  const masses = centers.weights, travel = mover.travel;
  const ids = mover.ids.from(i * mover.length);
  const source = ids[0], target = ids[slot];
  const x = points.row<T>(i), w = points.weight(i);
  const remainder = masses[source] - w, grown = masses[target] + w;
  if (mover.sizes[source] == 1) return 0;
  if (remainder < LEAST_REMAINDER * masses[source]) return 0;
  const from = centers.row<f64>(source), to = centers.row<f64>(target);
  const leave = Vectors.distance<T>(x, from, dims) * masses[source] / remainder;
  const join = Vectors.distance<T>(x, to, dims) * masses[target] / grown;
  if (join >= WORTHWHILE * leave) return 0;
  if (source >= mover.fixed) Vectors.pull<T>(from, x, -w / remainder, dims);
  if (target >= mover.fixed) Vectors.pull<T>(to, x, w / grown, dims);
  masses[source] = remainder;
  masses[target] = grown;
  mover.sizes[source] -= 1;
  mover.sizes[target] += 1;
  const bounds = mover.bounds.from(i * mover.length), old = bounds[0];
  ids[0] = target;
  ids[slot] = source;
  bounds[0] = bounds[slot] - 2 * travel[target];
  bounds[slot] = old + 2 * travel[source];
  return w * (leave - join);
}

/** Makes the wished moves that still pay, in order. Returns the cost saved. */
export function makeMoves(mover: Mover): f64 {
  const wishes = mover.wishes, count = mover.points.count;
  let gain = 0.0;
  for (let first = 0; first < count; first += 16) {
    let wishing =
      i8x16.bitmask(i8x16.ne(wishes.vector(first), i8x16.splat(0))) &
      ((1 << min(16, count - first)) - 1);
    for (; wishing; wishing &= wishing - 1) {
      const i = first + ctz(wishing), slot = <i32> wishes[i];
      wishes[i] = 0;
      gain += mover.points.isNarrow
        ? move<f32>(mover, i, slot)
        : move<f64>(mover, i, slot);
    }
  }
  return gain;
}

/** Counts the points of each cluster, and returns how many clusters have none. */
export function countSizes(mover: Mover, labels: I32s): i32 {
  const sizes = mover.sizes, k = mover.centers.count;
  sizes.fill(0, k);
  // A fixed center counts as a point of its cluster, so the last real one may leave.
  sizes.fill(1, mover.fixed);
  for (let i = 0, count = mover.points.count; i < count; i++) {
    sizes[labels[i]] += 1;
  }
  let empty = 0;
  for (let c = 0; c < k; c++) empty += <i32> (sizes[c] == 0);
  return empty;
}
