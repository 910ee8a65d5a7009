import { F64s, I32s } from "../../compute/kernels/lib/arrays.as.ts";
import { Points } from "../../compute/kernels/lib/points.as.ts";
import { Vectors } from "../../compute/kernels/lib/vectors.as.ts";
import { choosePlane, chooseWidestAxis, planeScratch } from "./plane.as.ts";
import { noteCut, notePlane, Router } from "./route.as.ts";
import { TILE, Tile } from "./tile.as.ts";

/** Scatter found by subtraction is measured anew once this few digits are left. */
const LEAST_TRUSTED_SHARE = 1e-7;

/** The state of a top-down split of float64 points into parts. */
@unmanaged
export class Splitter {
  points: Points;
  /** Point numbers; part p owns `order[starts[p]..ends[p]]`. */
  order: I32s;
  spareOrder: I32s;
  starts: I32s;
  ends: I32s;
  means: F64s;
  weights: F64s;
  scatters: F64s;
  /** The measured scatter that each part's own was derived from. */
  trust: F64s;
  /** A max-heap of parts by scatter. */
  queue: I32s;
  /** `totals[p]` is the scatter that was left when there were p + 1 parts. */
  totals: F64s;
  scratch: F64s;
  /** Records the cuts, unless it is null. */
  router: Router;
}

/** The float64 values of scratch that a splitter needs. */
export function splitterScratch(dims: i32): i32 {
  return 2 * dims + planeScratch(dims);
}

/** Sets a part's statistics. Equal points get a scatter of exactly 0. */
function measure(s: Splitter, part: i32): void {
  const points = s.points, dims = points.dims, order = s.order;
  const start = s.starts[part], end = s.ends[part];
  const mean = s.means.from(part * dims);
  const anchor = points.row<f64>(order[start]);
  let weight = 0.0, scatter = 0.0;
  mean.fill(0, dims);
  for (let at = start; at < end; at++) {
    const w = points.weight(order[at]);
    Vectors.addOffset<f64, f64>(
      mean,
      points.row<f64>(order[at]),
      anchor,
      w,
      dims,
    );
    weight += w;
  }
  for (let i = 0; i < dims; i++) mean[i] = anchor[i] + mean[i] / weight;
  for (let at = start; at < end; at++) {
    scatter += points.weight(order[at]) *
      Vectors.distance<f64>(points.row<f64>(order[at]), mean, dims);
  }
  s.weights[part] = weight;
  s.scatters[part] = scatter;
  s.trust[part] = scatter;
}

class Cut {
  /**
   * Moves the points above the plane to the new part `upper`, and derives both
   * parts' statistics in the same pass. Returns false if one side is empty.
   */
  @inline
  static run(s: Splitter, part: i32, upper: i32, level: f64, dims: i32): bool {
    const points = s.points, order = s.order, spare = s.spareOrder;
    const values = points.row<f64>(0);
    const normal = s.scratch, sums = normal.from(dims);
    const mean = s.means.from(part * dims);
    const start = s.starts[part], end = s.ends[part];
    let below = start, above = 0, weight = 0.0, squares = 0.0;
    sums.fill(0, dims);
    for (let first = start; first < end; first += TILE) {
      const size = min(TILE, end - first), members = order.from(first);
      const sides = Tile.above(
        values,
        members,
        size,
        1,
        mean,
        normal,
        level,
        dims,
      );
      for (let left = sides; left; left &= left - 1) {
        const index = members[<i32> ctz(left)], w = points.weight(index);
        const x = values.from(index * dims);
        squares += w * Vectors.addOffset<f64, f64>(sums, x, mean, w, dims);
        weight += w;
        spare[above++] = index;
      }
      for (let left = sides ^ Tile.all(size); left; left &= left - 1) {
        order[below++] = members[<i32> ctz(left)];
      }
    }
    order.from(below).copyFrom(spare, above);
    if (above == 0 || below == start) return false;
    s.ends[part] = below;
    s.starts[upper] = below;
    s.ends[upper] = end;
    deriveHalves(s, part, upper, weight, squares);
    return true;
  }
}

function deriveHalves(
  s: Splitter,
  part: i32,
  upper: i32,
  weight: f64,
  squares: f64,
): void {
  const dims = s.points.dims, sums = s.scratch.from(dims);
  const mean = s.means.from(part * dims);
  const upperMean = s.means.from(upper * dims);
  const rest = s.weights[part] - weight;
  const up = 1 / weight, down = 1 / rest;
  let upperShift = 0.0, lowerShift = 0.0;
  for (let i = 0; i < dims; i++) {
    upperMean[i] = mean[i] + sums[i] * up;
    mean[i] -= sums[i] * down;
    upperShift += sums[i] * up * sums[i];
    lowerShift += sums[i] * down * sums[i];
  }
  s.scatters[upper] = squares - upperShift;
  s.scatters[part] = s.scatters[part] - squares - lowerShift;
  s.weights[upper] = weight;
  s.weights[part] = rest;
  s.trust[upper] = s.trust[part];
  const least = LEAST_TRUSTED_SHARE * s.trust[part];
  if (!(s.scatters[upper] > least)) measure(s, upper);
  if (!(s.scatters[part] > least && rest > LEAST_TRUSTED_SHARE * weight)) {
    measure(s, part);
  }
}

function cut(s: Splitter, part: i32, upper: i32, level: f64): bool {
  const dims = s.points.dims;
  if (changetype<usize>(s.router)) {
    notePlane(
      s.router,
      upper,
      s.means.from(part * dims),
      s.scratch,
      level,
      dims,
    );
  }
  // Constant dimensions let the compiler drop the inner loops.
  if (dims == 2) return Cut.run(s, part, upper, level, 2);
  if (dims == 3) return Cut.run(s, part, upper, level, 3);
  return Cut.run(s, part, upper, level, dims);
}

function split(s: Splitter, part: i32, upper: i32): bool {
  const points = s.points, dims = points.dims;
  const members = s.order.from(s.starts[part]);
  const count = s.ends[part] - s.starts[part];
  const mean = s.means.from(part * dims), normal = s.scratch;
  const scratch = normal.from(2 * dims);
  const level = choosePlane(points, members, count, mean, normal, scratch);
  if (cut(s, part, upper, level)) return true;
  // The sample missed what differs, or nothing does.
  measure(s, part);
  if (s.scatters[part] == 0) return false;
  const middle = chooseWidestAxis(points, members, count, mean, normal);
  return cut(s, part, upper, middle);
}

function enqueue(s: Splitter, size: i32, part: i32): void {
  const queue = s.queue, scatters = s.scatters;
  let at = size;
  for (; at > 0; at = (at - 1) >> 1) {
    if (scatters[queue[(at - 1) >> 1]] >= scatters[part]) break;
    queue[at] = queue[(at - 1) >> 1];
  }
  queue[at] = part;
}

/** Takes the part of largest scatter from a queue that then has `size` left. */
function dequeue(s: Splitter, size: i32): i32 {
  const queue = s.queue, scatters = s.scatters;
  const top = queue[0], part = queue[size];
  let at = 0;
  for (let child = 1; child < size; child = 2 * at + 1) {
    if (child + 1 < size) {
      child += <i32> (scatters[queue[child + 1]] > scatters[queue[child]]);
    }
    if (scatters[queue[child]] <= scatters[part]) break;
    queue[at] = queue[child];
    at = child;
  }
  queue[at] = part;
  return top;
}

/**
 * Turns each cut's gain into the scatter that it found. Summing from the last
 * cut back keeps the gain of a far point from swallowing all later ones.
 */
function sumGains(s: Splitter, given: i32, parts: i32): void {
  let total = 0.0;
  for (let part = 0; part < parts; part++) total += s.scatters[part];
  s.totals[parts - 1] = total;
  for (let at = parts - 2; at >= given - 1; at--) {
    s.totals[at] += s.totals[at + 1];
  }
}

/**
 * Starts from `parts` measured parts, and splits the one of largest scatter until
 * there are `limit` or each holds one distinct point. Returns their number.
 *
 * Until there are `eagerLimit` parts, a half that is sure to have its turn is
 * split at once, while its points are still in the cache.
 */
function splitParts(s: Splitter, parts: i32, limit: i32, eagerLimit: i32): i32 {
  let whole = 0.0;
  for (let part = 0; part < parts; part++) {
    enqueue(s, part, part);
    whole += s.scatters[part];
  }
  const given = parts;
  let total = whole;
  // The eager parts are stacked at the far end of the queue's array.
  let queued = parts, stackTop = limit;
  while (parts < limit) {
    const isEager = stackTop < limit;
    const part = isEager ? s.queue[stackTop++] : dequeue(s, --queued);
    const before = s.scatters[part], upper = parts;
    if (before == 0) break;
    if ((isEager && parts >= eagerLimit) || !split(s, part, upper)) {
      if (!isEager || parts < eagerLimit) s.scatters[part] = 0;
      enqueue(s, queued++, part);
      continue;
    }
    if (changetype<usize>(s.router)) noteCut(s.router, part, upper);
    total = total - before + s.scatters[part] + s.scatters[upper];
    s.totals[parts++ - 1] = before - s.scatters[part] - s.scatters[upper];
    const sure = max(1.5 * total / <f64> limit, 1e-9 * whole);
    for (let turn = 0; turn < 2; turn++) {
      const half = turn == 0 ? upper : part;
      if (parts < eagerLimit && s.scatters[half] > sure) {
        s.queue[--stackTop] = half;
      } else enqueue(s, queued++, half);
    }
  }
  sumGains(s, given, parts);
  return parts;
}

/** As `splitParts`, from one part that holds every point. */
export function splitPoints(s: Splitter, limit: i32, eagerLimit: i32): i32 {
  const count = s.points.count;
  for (let i = 0; i < count; i++) s.order[i] = i;
  s.starts[0] = 0;
  s.ends[0] = count;
  measure(s, 0);
  return splitParts(s, 1, limit, eagerLimit);
}

/** As `splitParts`, from the `given` parts that a router filled or left empty. */
export function splitRouted(
  s: Splitter,
  router: Router,
  given: i32,
  limit: i32,
): i32 {
  const dims = s.points.dims;
  let parts = 0;
  for (let routed = 0; routed < given; routed++) {
    if (s.starts[routed] == s.ends[routed]) continue;
    const part = parts++, sums = router.moments.from(routed * (dims + 2));
    const mean = s.means.from(part * dims), weight = sums[dims];
    let scatter = sums[dims + 1];
    s.starts[part] = s.starts[routed];
    s.ends[part] = s.ends[routed];
    s.weights[part] = weight;
    s.trust[part] = scatter;
    for (let i = 0; i < dims; i++) {
      const shift = sums[i] / weight;
      mean[i] = router.anchors[routed * dims + i] + shift;
      scatter -= shift * sums[i];
    }
    s.scatters[part] = scatter;
    if (!(scatter > LEAST_TRUSTED_SHARE * s.trust[part])) measure(s, part);
  }
  return splitParts(s, parts, limit, 0);
}
