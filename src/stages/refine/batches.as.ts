import { F64s, U8s } from "../../compute/kernels/lib/arrays.as.ts";
import { Points } from "../../compute/kernels/lib/points.as.ts";
import { Random } from "../../compute/kernels/lib/random.as.ts";
import { Vectors } from "../../compute/kernels/lib/vectors.as.ts";

/**
 * Copies one point of every `stride` into `batch`, whatever order they are in.
 * The turns from 0 to `stride − 1` take each point once.
 */
export function drawBatch(
  from: i32,
  to: i32,
  _lane: i32,
  points: Points,
  stride: i32,
  turn: i32,
  seed: u32,
  batch: Points,
): void {
  const bytes = points.dims * (points.isNarrow ? 4 : 8);
  for (let i = from; i < to; i++) {
    const shift = Random.below(Random.draw(seed, i), stride);
    const row = i * stride + (shift + turn) % stride;
    changetype<U8s>(batch.values).from(i * bytes)
      .copyFrom(changetype<U8s>(points.values).from(row * bytes), bytes);
    if (!batch.weights.isNull) batch.weights[i] = points.weights[row];
  }
}

/** Folds a batch's means into the centers, whose past counts `memory` times. */
export function blendCenters(
  from: i32,
  to: i32,
  _lane: i32,
  centers: Points,
  masses: F64s,
  means: Points,
  memory: f64,
): void {
  for (let c = from; c < to; c++) {
    const weight = means.weights[c];
    if (weight == 0) continue;
    masses[c] = memory * masses[c] + weight;
    const share = weight / masses[c];
    Vectors.pull<f64>(
      centers.row<f64>(c),
      means.row<f64>(c),
      share,
      centers.dims,
    );
  }
}
