// Centers as the steps on codes hold them, and the way there and back.

import {
  CODE_LEVELS,
  encodePoints,
  strideFor,
} from "../../compute/codes/codes.ts";
import {
  CodeGrid,
  type Codes,
  Points,
} from "../../compute/kernels/core.generated.ts";
import type { Address, Heap } from "../../compute/memory/heap.ts";
import type { Scope } from "../../compute/memory/scope.ts";
import { valuesOf } from "../../compute/points/points.ts";
import type { Team } from "../../compute/threads/team.ts";

/** Float32 offsets from a grid's origin, padded as codes are, and their weights. */
export interface Means {
  readonly values: Address;
  readonly weights: Address;
  readonly count: number;
  readonly stride: number;
}

export function allocateMeans(
  scope: Scope,
  count: number,
  stride: number,
): Means {
  return {
    values: scope.f32(count * stride, 0),
    weights: scope.f64(count, 0),
    count,
    stride,
  };
}

/** The means `[start, start + count)`, without a copy. */
export function sliceMeans(
  { values, weights, stride }: Means,
  start: number,
  count: number,
): Means {
  return {
    values: values + 4 * start * stride,
    weights: weights + 8 * start,
    count,
    stride,
  };
}

export function toMeans(
  team: Team,
  scope: Scope,
  points: Points,
  grid: CodeGrid,
): Means {
  const means = allocateMeans(scope, points.count, strideFor(points.dims));
  for (let i = 0; i < points.count; i++) {
    team.core.readOffsets(
      points.address,
      i,
      grid.address,
      sliceMeans(means, i, 1).values,
    );
  }
  return means;
}

/** Writes the places of the means to float64 `centers`. */
export function writeCenters(
  heap: Heap,
  means: Means,
  grid: CodeGrid,
  centers: Points,
): void {
  const { count, stride } = means, { dims } = centers;
  const offsets = heap.f32(means.values, count * stride);
  const origin = heap.f64(grid.origin, dims), values = valuesOf(heap, centers);
  for (let c = 0; c < count; c++) {
    for (let i = 0; i < dims; i++) {
      values[c * dims + i] = origin[i] + grid.unit * offsets[c * stride + i];
    }
  }
}

/** The means' codes as queries, to compare them with each other. */
export function meansAsQueries(
  team: Team,
  scope: Scope,
  { values, count, stride }: Means,
): Codes {
  const points = { values, weights: 0, count, dims: stride, isNarrow: 1 };
  const grid = scope.struct(CodeGrid, {
    origin: scope.f64(stride, 0),
    unit: 1,
  });
  return encodePoints(team, scope, points, grid, CODE_LEVELS.query);
}
