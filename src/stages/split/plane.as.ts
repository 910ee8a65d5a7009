import { F64s, I32s } from "../../compute/kernels/lib/arrays.as.ts";
import { Points } from "../../compute/kernels/lib/points.as.ts";
import { Vectors } from "../../compute/kernels/lib/vectors.as.ts";
import { TILE, Tile } from "./tile.as.ts";

// A plane is a normal and a level: x is above it if (x − mean) · normal > level.

const TWO_MEANS_STEPS = 2;

export function planeScratch(dims: i32): i32 {
  return 2 * dims;
}

/** Adds the chosen members' weighted offsets to `sums`, and returns their weight. */
function addChosen(
  sums: F64s,
  points: Points,
  members: I32s,
  stride: i32,
  chosen: u64,
  mean: F64s,
): f64 {
  let weight = 0.0;
  for (; chosen; chosen &= chosen - 1) {
    const index = members[<i32> ctz(chosen) * stride], w = points.weight(index);
    Vectors.addOffset<f64, f64>(
      sums,
      points.row<f64>(index),
      mean,
      w,
      points.dims,
    );
    weight += w;
  }
  return weight;
}

/**
 * Finds a plane by 2-means steps on an even sample of the members. Writes its
 * normal and returns its level.
 */
export function choosePlane(
  points: Points,
  members: I32s,
  count: i32,
  mean: F64s,
  normal: F64s,
  scratch: F64s,
): f64 {
  const dims = points.dims;
  const samples = min(count, max(12 + dims / 2, min(count >> 4, 256)));
  const stride = count / samples, end = samples * stride;
  let farthest = members[0], reach = -1.0;
  for (let at = 0; at < end; at += stride) {
    const pull = points.weight(members[at]) *
      Vectors.distance<f64>(points.row<f64>(members[at]), mean, dims);
    if (pull > reach) {
      reach = pull;
      farthest = members[at];
    }
  }
  const seed = points.row<f64>(farthest);
  for (let i = 0; i < dims; i++) normal[i] = seed[i] - mean[i];

  const lower = scratch, upper = scratch.from(dims);
  let level = 0.0;
  for (let step = 0; step < TWO_MEANS_STEPS && count > 2; step++) {
    let upperWeight = 0.0, lowerWeight = 0.0;
    scratch.fill(0, 2 * dims);
    for (let first = 0; first < samples; first += TILE) {
      const size = min(TILE, samples - first),
        tile = members.from(first * stride);
      const sides = Tile.above(
        points.row<f64>(0),
        tile,
        size,
        stride,
        mean,
        normal,
        level,
        dims,
      );
      upperWeight += addChosen(upper, points, tile, stride, sides, mean);
      lowerWeight += addChosen(
        lower,
        points,
        tile,
        stride,
        sides ^ Tile.all(size),
        mean,
      );
    }
    if (upperWeight == 0 || lowerWeight == 0) break;
    const up = 1 / upperWeight, down = 1 / lowerWeight;
    level = 0;
    for (let i = 0; i < dims; i++) {
      normal[i] = upper[i] * up - lower[i] * down;
      level += 0.5 * normal[i] * (upper[i] * up + lower[i] * down);
    }
  }
  return level;
}

/** A plane across the widest coordinate, which parts any unequal members. */
export function chooseWidestAxis(
  points: Points,
  members: I32s,
  count: i32,
  mean: F64s,
  normal: F64s,
): f64 {
  let widest = 0, width = -1.0, level = 0.0;
  for (let i = 0; i < points.dims; i++) {
    let low = Infinity, high = -Infinity;
    for (let at = 0; at < count; at++) {
      const offset = points.row<f64>(members[at])[i] - mean[i];
      low = min(low, offset);
      high = max(high, offset);
    }
    if (high - low <= width) continue;
    widest = i;
    width = high - low;
    level = low + 0.5 * width < high ? low + 0.5 * width : low;
  }
  normal.fill(0, points.dims);
  normal[widest] = 1;
  return level;
}
