import { F32s, F64s, I32s } from "../kernels/lib/arrays.as.ts";
import { Points } from "../kernels/lib/points.as.ts";
import { Simd } from "../kernels/lib/simd.as.ts";
import { scanBytes } from "./byte_scan.as.ts";
import { scanDense } from "./dense_scan.as.ts";
import { Index, Method, SCAN_ROWS } from "./index.as.ts";
import { Ranking } from "./ranking.as.ts";
import { searchTree } from "./tree.as.ts";

// These cover the rounding of a key to float32, and its underflow.
const KEY_SLACK = 1e-6;
const LEAST_KEY = 1e-30;

/** Scans the next few queries before `to`, and returns how many. */
function scan(
  index: Index,
  lane: i32,
  queries: Points,
  first: i32,
  to: i32,
): i32 {
  const rows = min(SCAN_ROWS, to - first);
  if (index.method == Method.Bytes) {
    scanBytes(index, lane, queries, first, rows);
    return rows;
  }
  for (let row = 0; row < rows; row++) {
    let query = queries.row<f64>(first + row);
    if (queries.isNarrow) {
      query = index.query(lane);
      queries.read(first + row, query);
    }
    scanDense(index, query, index.keys(lane, row));
    index.errors(lane)[row] = 0;
  }
  return rows;
}

function rankByTree(
  index: Index,
  lane: i32,
  queries: Points,
  row: i32,
  ids: I32s,
  costs: F64s,
  length: i32,
): void {
  const query = index.query(lane);
  queries.read(row, query);
  Ranking.clear(ids, costs, length);
  searchTree(index, 1, 0, index.targets.count, query, ids, costs, length);
}

/**
 * Writes about the `length` ≤ 8 least keys and their targets, without a branch:
 * each lane keeps its three least, with the target's number in the low bits.
 */
function pickLeast(
  keys: F32s,
  width: i32,
  ids: I32s,
  least: F32s,
  length: i32,
): void {
  const idMask = <i32> (<u32> -1 >> clz(width - 1));
  const keyMask = i32x4.splat(~idMask), none = i32x4.splat(i32.MAX_VALUE);
  let first = none, second = none, third = none, numbers = i32x4(0, 1, 2, 3);
  for (let target = 0; target < width; target += 4) {
    const entry = v128.or(v128.and(keys.vector(target), keyMask), numbers);
    const loser = i32x4.max_s(first, entry);
    first = i32x4.min_s(first, entry);
    third = i32x4.min_s(third, i32x4.max_s(second, loser));
    second = i32x4.min_s(second, loser);
    numbers = i32x4.add(numbers, i32x4.splat(4));
  }
  for (let slot = 0; slot < length; slot++) {
    const best = Simd.leastInt(first), isTaken = i32x4.eq(first, best);
    first = v128.bitselect(second, first, isTaken);
    second = v128.bitselect(third, second, isTaken);
    third = v128.bitselect(none, third, isTaken);
    ids[slot] = i32x4.extract_lane(best, 0) & idMask;
    least[slot] = keys[ids[slot]];
  }
}

/**
 * Writes for each query `length` ≤ 8 near targets, nearest first, and their
 * distances in units. Both are estimates.
 */
export function findShortlists(
  from: i32,
  to: i32,
  lane: i32,
  index: Index,
  queries: Points,
  length: i32,
  ids: I32s,
  distances: F32s,
): void {
  if (index.method == Method.Tree) {
    const costs = index.spareList(lane), perUnit = 1 / index.unit;
    for (let row = from; row < to; row++) {
      const at = row * length;
      rankByTree(index, lane, queries, row, ids.from(at), costs, length);
      for (let slot = 0; slot < length; slot++) {
        distances[at + slot] = <f32> (sqrt(costs[slot]) * perUnit);
      }
    }
    return;
  }
  for (let first = from; first < to; first += SCAN_ROWS) {
    const rows = scan(index, lane, queries, first, to);
    for (let row = 0; row < rows; row++) {
      const at = (first + row) * length, least = distances.from(at);
      pickLeast(
        index.keys(lane, row),
        index.width,
        ids.from(at),
        least,
        length,
      );
      for (let slot = 0; slot < length; slot++) least[slot] = sqrt(least[slot]);
    }
  }
}

function leastKeyAt(keys: F32s, width: i32): i32 {
  const idMask = <i32> (<u32> -1 >> clz(width - 1));
  const keyMask = i32x4.splat(~idMask);
  let least = i32x4.splat(i32.MAX_VALUE), numbers = i32x4(0, 1, 2, 3);
  for (let target = 0; target < width; target += 4) {
    const entry = v128.or(v128.and(keys.vector(target), keyMask), numbers);
    least = i32x4.min_s(least, entry);
    numbers = i32x4.add(numbers, i32x4.splat(4));
  }
  return i32x4.extract_lane(Simd.leastInt(least), 0) & idMask;
}

/** A bit for each of the eight keys from `target` on that is at most `limit`. */
function keysWithin(keys: F32s, target: i32, limit: v128): i32 {
  return i32x4.bitmask(f32x4.le(keys.vector(target), limit)) |
    i32x4.bitmask(f32x4.le(keys.vector(target + 4), limit)) << 4;
}

/**
 * Writes each query's nearest target and its squared distance, exactly as a
 * float64 search would. The lowest target number wins a tie.
 */
export function findClosest(
  from: i32,
  to: i32,
  lane: i32,
  index: Index,
  queries: Points,
  ids: I32s,
  costs: F64s,
): void {
  if (index.method == Method.Tree) {
    for (let row = from; row < to; row++) {
      rankByTree(index, lane, queries, row, ids.from(row), costs.from(row), 1);
    }
    return;
  }
  const targets = index.targets, width = index.width, perUnit = 1 / index.unit;
  for (let first = from; first < to; first += SCAN_ROWS) {
    const rows = scan(index, lane, queries, first, to);
    for (let row = first; row < first + rows; row++) {
      const keys = index.keys(lane, row - first);
      let best = leastKeyAt(keys, width);
      let cost = queries.distanceTo(row, targets.row<f64>(best));
      const guess = best;
      const reach = sqrt(cost) * perUnit + index.errors(lane)[row - first];
      const limit = f32x4.splat(
        <f32> (reach * reach * (1 + KEY_SLACK) + LEAST_KEY),
      );
      for (let base = 0; base < width; base += 8) {
        for (let bits = keysWithin(keys, base, limit); bits; bits &= bits - 1) {
          const target = base + ctz(bits);
          if (target == guess || target >= targets.count) continue;
          const rival = queries.distanceTo(row, targets.row<f64>(target));
          if (rival > cost || (rival == cost && target > best)) continue;
          best = target;
          cost = rival;
        }
      }
      ids[row] = best;
      costs[row] = cost;
    }
  }
}

/** A key that at least `length` keys do not exceed: the worst of that many minima. */
function coveringKey(keys: F32s, width: i32, length: i32): f32 {
  const stride = (length + 3) & ~3;
  if (2 * stride > width) return Infinity;
  let worst = f32x4.splat(0);
  for (let start = 0; start < stride; start += 4) {
    let least = keys.vector(start);
    for (let target = start + stride; target < width; target += stride) {
      least = f32x4.pmin(least, keys.vector(target));
    }
    worst = f32x4.pmax(worst, least);
  }
  return max(
    max(f32x4.extract_lane(worst, 0), f32x4.extract_lane(worst, 1)),
    max(f32x4.extract_lane(worst, 2), f32x4.extract_lane(worst, 3)),
  );
}

function rankKeys(
  index: Index,
  keys: F32s,
  ids: I32s,
  costs: F64s,
  length: i32,
): void {
  const count = index.targets.count;
  let limit = coveringKey(keys, index.width, length);
  Ranking.clear(ids, costs, length);
  for (let base = 0; base < count; base += 8) {
    let bits = keysWithin(keys, base, f32x4.splat(limit));
    for (; bits && base + ctz(bits) < count; bits &= bits - 1) {
      const target = base + ctz(bits);
      Ranking.offer(ids, costs, length, target, keys[target]);
      limit = min(limit, <f32> costs[length - 1]);
    }
  }
}

/**
 * Writes for each query `length` near targets, sorted by exact squared
 * distance, and a horizon: no target that was left out is nearer than that.
 */
export function findNeighbours(
  from: i32,
  to: i32,
  lane: i32,
  index: Index,
  queries: Points,
  length: i32,
  allIds: I32s,
  allCosts: F64s,
  horizons: F64s,
): void {
  const targets = index.targets, isTree = index.method == Method.Tree;
  for (let first = from; first < to; first += SCAN_ROWS) {
    if (!isTree) scan(index, lane, queries, first, to);
    for (let row = first; row < min(to, first + SCAN_ROWS); row++) {
      const ids = allIds.from(row * length),
        costs = allCosts.from(row * length);
      if (isTree) {
        rankByTree(index, lane, queries, row, ids, costs, length);
        horizons[row] = costs[length - 1];
      } else {
        rankKeys(index, index.keys(lane, row - first), ids, costs, length);
        const key = min(costs[length - 1], <f64> f32.MAX_VALUE);
        const reach = sqrt(max(0, key * (1 - KEY_SLACK) - LEAST_KEY)) -
          index.errors(lane)[row - first];
        horizons[row] = reach * max(0, reach) * index.unit * index.unit;
        for (let slot = 0; slot < length; slot++) {
          const id = ids[slot];
          const cost = queries.distanceTo(row, targets.row<f64>(id));
          costs[slot] = Infinity;
          Ranking.offer(ids, costs, slot + 1, id, cost);
        }
      }
      if (length == targets.count) horizons[row] = Infinity;
    }
  }
}

/** The share of sampled queries whose near targets 8-bit keys tell apart. */
export function byteResolution(index: Index, queries: Points): f64 {
  const samples = min(queries.count, 24);
  const least = changetype<F32s>(index.spareList(0));
  const ids = changetype<I32s>(least.from(8));
  let resolved = 0;
  for (let sample = 0; sample < samples; sample++) {
    scanBytes(index, 0, queries, sample * (queries.count / samples), 1);
    pickLeast(index.keys(0, 0), index.width, ids, least, 2);
    resolved += <i32> (index.errors(0)[0] < 0.25 * sqrt(<f64> least[1]));
  }
  return <f64> resolved / <f64> samples;
}
