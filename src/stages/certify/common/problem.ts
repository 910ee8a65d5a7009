import { sum } from "../../../base/sums.ts";
import type { Points } from "../../../compute/kernels/core.generated.ts";
import type { Heap } from "../../../compute/memory/heap.ts";
import type { Scope } from "../../../compute/memory/scope.ts";
import {
  copyPoints,
  type PointFields,
  valuesOf,
} from "../../../compute/points/points.ts";

/** Weighted points on the calling thread. */
export interface Cloud {
  readonly dims: number;
  /** Row-major. */
  readonly values: Float64Array;
  readonly weights: Float64Array;
}

/** Points to find a bound for, and a good clustering to start the duals from. */
export interface Problem extends Cloud {
  readonly k: number;
  readonly labels: Int32Array;
}

/** What a clustering says of each point. */
export interface Residuals {
  /** Each point's squared distance to the mean of its cluster. */
  readonly costs: Float64Array;
  /** Per cluster: its weight, and its weighted costs. */
  readonly masses: Float64Array;
  readonly scatters: Float64Array;
  readonly total: number;
}

export function range(length: number): number[] {
  return Array.from({ length }, (_, i) => i);
}

/** A float64 copy of some axes of the chosen rows, by default of all rows. */
export function gather(
  heap: Heap,
  points: PointFields,
  axes: readonly number[],
  rows?: readonly number[],
): Cloud {
  const count = rows?.length ?? points.count, dims = axes.length;
  const from = valuesOf(heap, points), values = new Float64Array(count * dims);
  const given = points.weights ? heap.f64(points.weights, points.count) : null;
  const weights = new Float64Array(count);
  for (let j = 0; j < count; j++) {
    const row = rows ? rows[j] : j;
    weights[j] = given ? given[row] : 1;
    for (let i = 0; i < dims; i++) {
      values[j * dims + i] = from[row * points.dims + axes[i]];
    }
  }
  return { dims, values, weights };
}

/** Copies points to the heap. */
export function placeCloud(
  scope: Scope,
  { dims, values, weights }: Cloud,
): Points {
  return copyPoints(scope, values, dims, weights);
}

export function residualsOf(
  { dims, values, weights, k, labels }: Problem,
): Residuals {
  const means = new Float64Array(k * dims), masses = new Float64Array(k);
  labels.forEach((c, j) => {
    const share = weights[j] / (masses[c] += weights[j]);
    for (let i = 0; i < dims; i++) {
      means[c * dims + i] += share *
        (values[j * dims + i] - means[c * dims + i]);
    }
  });
  const costs = new Float64Array(labels.length), scatters = new Float64Array(k);
  labels.forEach((c, j) => {
    for (let i = 0; i < dims; i++) {
      costs[j] += (values[j * dims + i] - means[c * dims + i]) ** 2;
    }
    scatters[c] += weights[j] * costs[j];
  });
  return { costs, masses, scatters, total: sum(scatters) };
}

/** Whether a cost is large enough for float64 to prove anything of it. */
export function isProvable(cost: number, weights: ArrayLike<number>): boolean {
  return Math.min(cost, cost / sum(weights)) > 1e-250;
}

/** Each axis's weighted mean, and the weighted variance about it. */
export function profileAxes(
  heap: Heap,
  points: PointFields,
): { means: Float64Array; variances: Float64Array } {
  const { count, dims } = points, values = valuesOf(heap, points);
  const weights = points.weights ? heap.f64(points.weights, count) : null;
  const means = new Float64Array(dims), scatters = new Float64Array(dims);
  let mass = 0;
  for (let j = 0; j < count; j++) {
    const weight = weights ? weights[j] : 1, share = weight / (mass += weight);
    for (let i = 0; i < dims; i++) {
      const gap = values[j * dims + i] - means[i];
      means[i] += share * gap;
      scatters[i] += weight * (1 - share) * gap * gap;
    }
  }
  return { means, variances: scatters.map((scatter) => scatter / mass) };
}

/** The `count` axes of the largest variance, in ascending order. */
export function widestAxes(variances: Float64Array, count: number): number[] {
  return range(variances.length).sort((a, b) => variances[b] - variances[a])
    .slice(0, count).sort((a, b) => a - b);
}
