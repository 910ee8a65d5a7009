import { F64s, Span } from "./arrays.as.ts";
import { Vectors } from "./vectors.as.ts";

/** Weighted points, row-major: input rows, summary cells or centers. */
@unmanaged
export class Points {
  values: usize;
  /** Positive weights, or null if every weight is 1. */
  weights: F64s;
  count: i32;
  dims: i32;
  /** 1 if values are stored as float32, 0 if as float64. */
  isNarrow: i32;

  @inline
  row<T>(index: i32): Span<T> {
    return changetype<Span<T>>(this.values).from(index * this.dims);
  }

  @inline
  weight(index: i32): f64 {
    return this.weights.isNull ? 1 : this.weights[index];
  }

  /** The squared distance from a point to `y`, for code off the hot path. */
  distanceTo(index: i32, y: F64s): f64 {
    return this.isNarrow
      ? Vectors.distance<f32>(this.row<f32>(index), y, this.dims)
      : Vectors.distance<f64>(this.row<f64>(index), y, this.dims);
  }

  /** Copies a point to `out` as float64. */
  read(index: i32, out: F64s): void {
    if (this.isNarrow) Vectors.widen<f32>(out, this.row<f32>(index), this.dims);
    else Vectors.widen<f64>(out, this.row<f64>(index), this.dims);
  }
}
