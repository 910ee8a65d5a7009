// Tries an index on a few queries, to choose its method and its unit.
import { F32s, F64s, I32s } from "../kernels/lib/arrays.as.ts";
import { Points } from "../kernels/lib/points.as.ts";
import { Index } from "./index.as.ts";
import { findLeader, keysWithin, pickLeast } from "./keys.as.ts";
import { keyLimit, rankExactly, scan } from "./scan.as.ts";

/**
 * The share of `samples` queries whose error is below `tolerance` times the
 * distance to their second nearest target.
 */
export function resolution(
  index: Index,
  queries: Points,
  samples: i32,
  tolerance: f64,
): f64 {
  const least = changetype<F32s>(index.spareList(0));
  const ids = changetype<I32s>(least.from(8));
  let resolved = 0;
  for (let sample = 0; sample < samples; sample++) {
    const row = sample * (queries.count / samples);
    scan(index, 0, queries, row, row + 1);
    pickLeast(index.keys(0, 0), index.width, ids, least, 2);
    resolved += <i32> (index.errors(0)[0] < tolerance * sqrt(<f64> least[1]));
  }
  return <f64> resolved / <f64> samples;
}

/**
 * The least distance, other than 0, from a sampled query to its second nearest
 * target. `scratch` holds three float64 values.
 */
export function finestGap(
  targets: Points,
  queries: Points,
  samples: i32,
  scratch: F64s,
): f64 {
  const ids = changetype<I32s>(scratch.from(2));
  let finest = Infinity;
  for (let sample = 0; sample < samples; sample++) {
    rankExactly(
      targets,
      queries,
      sample * (queries.count / samples),
      ids,
      scratch,
      2,
    );
    if (scratch[1] > 0) finest = min(finest, scratch[1]);
  }
  return sqrt(finest);
}

/** The mean number of targets that an exact search would have to measure in float64. */
export function meanChallengers(
  index: Index,
  queries: Points,
  samples: i32,
): f64 {
  const keys = index.keys(0, 0);
  let total = 0;
  for (let sample = 0; sample < samples; sample++) {
    const row = sample * (queries.count / samples);
    scan(index, 0, queries, row, row + 1);
    const guess = i32x4.extract_lane(findLeader(keys, index.width), 0);
    const cost = queries.distanceTo(row, index.targets.row<f64>(guess));
    const limit = f32x4.splat(
      keyLimit(cost, 1 / index.unit, index.errors(0)[0]),
    );
    for (let base = 0; base < index.width; base += 8) {
      total += popcnt(keysWithin(keys, base, limit));
    }
  }
  return <f64> total / <f64> samples;
}
