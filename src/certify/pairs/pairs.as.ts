import { F64s, I32s } from "../../kernels/lib/arrays.as.ts";
import { Points } from "../../kernels/lib/points.as.ts";
import { Vectors } from "../../kernels/lib/vectors.as.ts";
import { selectSmallest } from "../select.as.ts";

/** Rows scanned together, so that each other row is fetched once for them all. */
const GROUP = 8;

/** One part's rows and duals. Row i is paid Σ w_j · max(0, α_i + α_j − d_ij)/2. */
@unmanaged
export class Pairs {
  /** Float64, with weights. */
  rows: Points;
  alphas: F64s;
  /** Per row: the α at which it is paid just the price, and by what weight. */
  limits: F64s;
  masses: F64s;
  /** Per row: its `length` likeliest payers, and their squared distances. */
  length: i32;
  ids: I32s;
  distances: F64s;
  /** Per lane: GROUP + 2 float64 values for each row. */
  scratch: F64s;

  @inline
  room(lane: i32, slot: i32): F64s {
    return this.scratch.from((lane * (GROUP + 2) + slot) * this.rows.count);
  }
}

export function pairGroup(): i32 {
  return GROUP;
}

/** Solves Σ w · max(0, limit − gap) = 2 · price by Newton's method from above. */
function findLimit(
  pairs: Pairs,
  i: i32,
  gaps: F64s,
  weights: F64s,
  count: i32,
  price: f64,
): void {
  let limit = Infinity, mass = pairs.rows.weights[i];
  for (let at = pairs.alphas[i];; at = limit) {
    let weight = 0.0, moment = 0.0;
    for (let j = 0; j < count; j++) {
      const w = weights[j] * <f64> <i32> (gaps[j] <= at);
      weight += w;
      moment += w * gaps[j];
    }
    if (weight == 0 && limit == Infinity) {
      // Nobody pays yet. The row's payment to itself gives a start from above.
      limit = 2 * price / mass - pairs.alphas[i];
      continue;
    }
    const next = (2 * price + moment) / weight;
    if (weight > 0) mass = weight;
    if (!(next < limit)) break;
    limit = next;
  }
  pairs.limits[i] = limit;
  pairs.masses[i] = mass;
}

function measureGroup(pairs: Pairs, lane: i32, first: i32, size: i32): void {
  const rows = pairs.rows, count = rows.count, dims = rows.dims;
  const out = pairs.room(lane, 0), group = rows.row<f64>(first);
  for (let j = 0; j < count; j++) {
    const other = rows.row<f64>(j), alpha = pairs.alphas[j];
    for (let i = 0; i < size; i++) {
      const distance = Vectors.distance<f64>(group.from(i * dims), other, dims);
      out[i * count + j] = distance - alpha;
    }
  }
}

function listPayers(pairs: Pairs, lane: i32, i: i32, gaps: F64s): void {
  const count = pairs.rows.count, length = pairs.length;
  const ids = changetype<I32s>(pairs.room(lane, GROUP));
  for (let j = 0; j < count; j++) ids[j] = j;
  selectSmallest(gaps, ids, count, length);
  for (let slot = 0; slot < length; slot++) {
    pairs.ids[i * length + slot] = ids[slot];
    pairs.distances[i * length + slot] = gaps[slot] + pairs.alphas[ids[slot]];
  }
}

/**
 * Visits every pair, a group of rows an item. With a price it finds exact
 * limits; with a price of 0 it draws up the lists instead.
 */
export function scanPairs(
  from: i32,
  to: i32,
  lane: i32,
  pairs: Pairs,
  price: f64,
): void {
  const count = pairs.rows.count, weights = pairs.rows.weights;
  for (let first = from * GROUP; first < to * GROUP; first += GROUP) {
    const size = min(GROUP, count - first);
    measureGroup(pairs, lane, first, size);
    for (let i = 0; i < size; i++) {
      const gaps = pairs.room(lane, i);
      if (price == 0) listPayers(pairs, lane, first + i, gaps);
      else findLimit(pairs, first + i, gaps, weights, count, price);
    }
  }
}

/** Estimates the limits from the lists alone. */
export function estimateLimits(
  from: i32,
  to: i32,
  lane: i32,
  pairs: Pairs,
  price: f64,
): void {
  const length = pairs.length, alphas = pairs.alphas, all = pairs.rows.weights;
  const gaps = pairs.room(lane, GROUP), weights = pairs.room(lane, GROUP + 1);
  for (let i = from; i < to; i++) {
    const ids = pairs.ids.from(i * length);
    const distances = pairs.distances.from(i * length);
    for (let slot = 0; slot < length; slot++) {
      gaps[slot] = distances[slot] - alphas[ids[slot]];
      weights[slot] = all[ids[slot]];
    }
    findLimit(pairs, i, gaps, weights, length, price);
  }
}
