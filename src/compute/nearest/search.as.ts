import { F32s, F64s, I32s } from "../kernels/lib/arrays.as.ts";
import { Points } from "../kernels/lib/points.as.ts";
import { Index, Method, SCAN_ROWS } from "./index.as.ts";
import { findLeader, keysWithin, pickLeast, rankKeys } from "./keys.as.ts";
import { Ranking } from "./ranking.as.ts";
import {
  KEY_SLACK,
  keyLimit,
  LEAST_KEY,
  rankExactly,
  scan,
} from "./scan.as.ts";
import { searchTree } from "./tree.as.ts";

export function rankByTree(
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

/** Whether a query's least key and its next have left the range of float32. */
function areOutOfRange(index: Index, least: f64, next: f64): bool {
  return (index.method == Method.Dense || index.method == Method.Codes) &&
    (least == Infinity || next < LEAST_KEY);
}

function toUnits(index: Index, costs: F64s, out: F32s, length: i32): void {
  const perUnit = 1 / index.unit;
  for (let slot = 0; slot < length; slot++) {
    out[slot] = <f32> (sqrt(costs[slot]) * perUnit);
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
  const costs = index.spareList(lane);
  if (index.method == Method.Tree) {
    for (let row = from; row < to; row++) {
      const at = row * length;
      rankByTree(index, lane, queries, row, ids.from(at), costs, length);
      toUnits(index, costs, distances.from(at), length);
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
      if (areOutOfRange(index, least[0], least[min(1, length - 1)])) {
        const list = ids.from(at);
        rankExactly(index.targets, queries, first + row, list, costs, length);
        toUnits(index, costs, least, length);
        continue;
      }
      for (let slot = 0; slot < length; slot++) least[slot] = sqrt(least[slot]);
    }
  }
}

/** Lets every target whose key is within `limit` challenge a query's nearest. */
function settle(
  targets: Points,
  queries: Points,
  row: i32,
  keys: F32s,
  limit: f32,
  ids: I32s,
  costs: F64s,
): void {
  const guess = ids[row], limits = f32x4.splat(limit), count = targets.count;
  for (let base = 0; base < count; base += 8) {
    for (let bits = keysWithin(keys, base, limits); bits; bits &= bits - 1) {
      const target = base + ctz(bits);
      if (target == guess || target >= count) continue;
      const cost = queries.distanceTo(row, targets.row<f64>(target));
      Ranking.offer(ids.from(row), costs.from(row), 1, target, cost);
    }
  }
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
      const leader = findLeader(keys, width);
      const guess = i32x4.extract_lane(leader, 0);
      const cost = queries.distanceTo(row, targets.row<f64>(guess));
      const limit = keyLimit(cost, perUnit, index.errors(lane)[row - first]);
      ids[row] = guess;
      costs[row] = cost;
      if (f32x4.extract_lane(leader, 1) > limit) continue;
      settle(targets, queries, row, keys, limit, ids, costs);
    }
  }
}

/** Lists the targets of the least keys by exact cost, and returns the horizon. */
function rankScanned(
  index: Index,
  lane: i32,
  queries: Points,
  row: i32,
  scanned: i32,
  ids: I32s,
  costs: F64s,
  length: i32,
): f64 {
  const targets = index.targets;
  rankKeys(index, index.keys(lane, scanned), ids, costs, length);
  if (areOutOfRange(index, costs[0], costs[min(1, length - 1)])) {
    rankExactly(targets, queries, row, ids, costs, length);
    return costs[length - 1];
  }
  const key = min(costs[length - 1], <f64> f32.MAX_VALUE);
  const reach = max(
    0,
    sqrt(max(0, key * (1 - KEY_SLACK) - LEAST_KEY)) -
      index.errors(lane)[scanned],
  );
  for (let slot = 0; slot < length; slot++) {
    const id = ids[slot];
    const cost = queries.distanceTo(row, targets.row<f64>(id));
    costs[slot] = Infinity;
    Ranking.offer(ids, costs, slot + 1, id, cost);
  }
  return reach * reach * index.unit * index.unit;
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
        horizons[row] = rankScanned(
          index,
          lane,
          queries,
          row,
          row - first,
          ids,
          costs,
          length,
        );
      }
      if (length == targets.count) horizons[row] = Infinity;
    }
  }
}
