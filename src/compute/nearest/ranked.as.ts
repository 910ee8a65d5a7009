import { F32s, F64s, I32s } from "../kernels/lib/arrays.as.ts";
import { Points } from "../kernels/lib/points.as.ts";
import { Index, Method, SCAN_ROWS } from "./index.as.ts";
import { keysWithin, rankKeys } from "./keys.as.ts";
import { Ranking } from "./ranking.as.ts";
import { keyLimit, scan } from "./scan.as.ts";
import { rankByTree } from "./search.as.ts";

/** The targets of the least keys bound the answer, and all within that bound compete. */
function settleRanking(
  index: Index,
  queries: Points,
  row: i32,
  keys: F32s,
  error: f64,
  ids: I32s,
  costs: F64s,
  length: i32,
): void {
  const targets = index.targets;
  rankKeys(index, keys, ids, costs, length);
  let worst = 0.0;
  for (let slot = 0; slot < length; slot++) {
    worst = max(worst, queries.distanceTo(row, targets.row<f64>(ids[slot])));
  }
  const limit = f32x4.splat(keyLimit(worst, 1 / index.unit, error));
  Ranking.clear(ids, costs, length);
  for (let base = 0; base < targets.count; base += 8) {
    let bits = keysWithin(keys, base, limit);
    for (; bits && base + ctz(bits) < targets.count; bits &= bits - 1) {
      const target = base + ctz(bits);
      Ranking.offer(
        ids,
        costs,
        length,
        target,
        queries.distanceTo(row, targets.row<f64>(target)),
      );
    }
  }
}

/** As `findClosest`, for the `length` nearest targets of each query, in order. */
export function findRanked(
  from: i32,
  to: i32,
  lane: i32,
  index: Index,
  queries: Points,
  length: i32,
  allIds: I32s,
  allCosts: F64s,
): void {
  const isTree = index.method == Method.Tree;
  for (let first = from; first < to; first += SCAN_ROWS) {
    if (!isTree) scan(index, lane, queries, first, to);
    for (let row = first; row < min(to, first + SCAN_ROWS); row++) {
      const ids = allIds.from(row * length),
        costs = allCosts.from(row * length);
      if (isTree) {
        rankByTree(index, lane, queries, row, ids, costs, length);
        continue;
      }
      const keys = index.keys(lane, row - first),
        error = index.errors(lane)[row - first];
      settleRanking(index, queries, row, keys, error, ids, costs, length);
    }
  }
}
