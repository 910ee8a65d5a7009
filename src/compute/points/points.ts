import { Points } from "../kernels/core.generated.ts";
import type { Heap } from "../memory/heap.ts";
import type { Scope } from "../memory/scope.ts";

/** Points before their struct is written. */
export type PointFields = Omit<Points, "address">;

/** Room for float64 points and their weights. */
export function allocatePoints(
  scope: Scope,
  count: number,
  dims: number,
): Points {
  return scope.struct(Points, {
    values: scope.f64(count * dims),
    weights: scope.f64(count),
    count,
    dims,
    isNarrow: 0,
  });
}

/** A float64 copy of row-major values, whose weights are 1 unless given. */
export function copyPoints(
  scope: Scope,
  values: Float64Array,
  dims: number,
  weights?: Float64Array,
): Points {
  return scope.struct(Points, {
    values: scope.copyOf(values),
    weights: weights ? scope.copyOf(weights) : 0,
    count: values.length / dims,
    dims,
    isNarrow: 0,
  });
}

/** A float64 copy of two sets' coordinates in turn; weights are left undefined. */
export function joinPoints(
  scope: Scope,
  first: PointFields,
  second: PointFields,
): Points {
  const { count, dims } = first, { heap } = scope;
  const joined = allocatePoints(scope, count + second.count, dims);
  valuesOf(heap, joined).set(valuesOf(heap, first));
  valuesOf(heap, joined).set(valuesOf(heap, second), count * dims);
  return joined;
}

/** Room for `count` points that are stored as `points` are. */
export function allocateLike(
  scope: Scope,
  points: PointFields,
  count: number,
): Points {
  const length = count * points.dims;
  return scope.struct(Points, {
    ...points,
    values: points.isNarrow ? scope.f32(length) : scope.f64(length),
    weights: points.weights && scope.f64(count),
    count,
  });
}

/** The coordinates of all points, as a view of the heap. */
export function valuesOf(
  heap: Heap,
  { values, count, dims, isNarrow }: PointFields,
): Float32Array | Float64Array {
  return isNarrow
    ? heap.f32(values, count * dims)
    : heap.f64(values, count * dims);
}

/** The points `[start, start + count)`, without a copy. */
export function slicePoints(
  points: PointFields,
  start: number,
  count: number,
): PointFields {
  const rowBytes = points.dims * (points.isNarrow ? 4 : 8);
  return {
    ...points,
    values: points.values + start * rowBytes,
    weights: points.weights && points.weights + start * 8,
    count,
  };
}

/** The points as float64; a copy only if they are narrow. */
export function widenPoints(scope: Scope, points: Points): Points {
  if (!points.isNarrow) return points;
  const values = scope.copyOf(valuesOf(scope.heap, points));
  return scope.struct(Points, { ...points, values, isNarrow: 0 });
}

/** A float64 copy of the chosen points' coordinates; weights are left undefined. */
export function pickPoints(
  scope: Scope,
  points: PointFields,
  chosen: ArrayLike<number>,
): Points {
  const { dims } = points;
  const picked = allocatePoints(scope, chosen.length, dims);
  const from = valuesOf(scope.heap, points), to = valuesOf(scope.heap, picked);
  for (let i = 0; i < chosen.length; i++) {
    to.set(from.subarray(chosen[i] * dims, (chosen[i] + 1) * dims), i * dims);
  }
  return picked;
}
