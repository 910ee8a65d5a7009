import { F64s } from "../../compute/kernels/lib/arrays.as.ts";
import { Points } from "../../compute/kernels/lib/points.as.ts";
import { Groups } from "../../compute/points/groups.as.ts";

/**
 * Writes each group's scatter coordinate by coordinate, on top of what its
 * members bring in `inherited`, which may be null.
 */
export function spreadGroups(
  from: i32,
  to: i32,
  _lane: i32,
  points: Points,
  inherited: F64s,
  groups: Groups,
  means: F64s,
  spreads: F64s,
): void {
  const dims = points.dims;
  for (let group = from; group < to; group++) {
    const mean = means.from(group * dims), spread = spreads.from(group * dims);
    spread.fill(0, dims);
    for (let at = groups.starts[group]; at < groups.ends[group]; at++) {
      const member = groups.order[at];
      const w = points.weight(member);
      for (let i = 0; i < dims; i++) {
        const x = points.isNarrow
          ? <f64> points.row<f32>(member)[i]
          : points.row<f64>(member)[i];
        spread[i] += w * (x - mean[i]) * (x - mean[i]) +
          (inherited.isNull ? 0 : inherited[member * dims + i]);
      }
    }
  }
}

/** Writes the float64 points, each coordinate times its scale, to `out`. */
export function scalePoints(
  from: i32,
  to: i32,
  _lane: i32,
  points: Points,
  scales: F64s,
  out: F64s,
): void {
  const dims = points.dims;
  for (let row = from; row < to; row++) {
    const x = points.row<f64>(row);
    for (let i = 0; i < dims; i++) out[row * dims + i] = x[i] * scales[i];
  }
}
