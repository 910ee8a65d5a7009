// One query's keys by any method, and what they tell of its true distances.
import { F64s, I32s } from "../kernels/lib/arrays.as.ts";
import { Points } from "../kernels/lib/points.as.ts";
import { scanBytes } from "./byte_scan.as.ts";
import { scanCodes } from "./code_scan.as.ts";
import { scanDense } from "./dense_scan.as.ts";
import { scanFloats } from "./float_scan.as.ts";
import { Index, Method, SCAN_ROWS } from "./index.as.ts";
import { Ranking } from "./ranking.as.ts";

// These cover the rounding of a key to float32, and its underflow.
export const KEY_SLACK = 1e-6;
export const LEAST_KEY = 1e-30;

/** Scans the next few queries before `to`, and returns how many. */
export function scan(
  index: Index,
  lane: i32,
  queries: Points,
  first: i32,
  to: i32,
): i32 {
  const rows = min(SCAN_ROWS, to - first);
  if (index.method == Method.Codes) {
    scanCodes(index, lane, queries, first, rows);
    return rows;
  }
  if (index.method == Method.Bytes) {
    scanBytes(index, lane, queries, first, rows);
    return rows;
  }
  if (index.method == Method.Floats) {
    scanFloats(index, lane, queries, first, rows);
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

/** The largest key that a target no farther than `cost` could have. */
export function keyLimit(cost: f64, perUnit: f64, error: f64): f32 {
  const reach = sqrt(cost) * perUnit + error;
  return <f32> (reach * reach * (1 + KEY_SLACK) + LEAST_KEY);
}

/** Ranks every target in float64, for a query whose keys left float32's range. */
export function rankExactly(
  targets: Points,
  queries: Points,
  row: i32,
  ids: I32s,
  costs: F64s,
  length: i32,
): void {
  Ranking.clear(ids, costs, length);
  for (let target = 0; target < targets.count; target++) {
    const cost = queries.distanceTo(row, targets.row<f64>(target));
    Ranking.offer(ids, costs, length, target, cost);
  }
}
