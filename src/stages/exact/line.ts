import type { Heap } from "../../compute/memory/heap.ts";
import { type PointFields, valuesOf } from "../../compute/points/points.ts";

/** Distinct values in ascending order, with their positive weights. */
export interface Line {
  readonly values: Float64Array;
  readonly weights: Float64Array;
}

/** A line cut into clusters. */
export interface Cutting {
  /** Cluster c has the values from `bounds[c]` up to before `bounds[c + 1]`. */
  readonly bounds: Int32Array;
  readonly means: Float64Array;
  readonly cost: number;
}

/** The position of a value that is among the first `count`. */
function positionOf(
  value: number,
  values: Float64Array,
  count: number,
): number {
  let low = 0;
  for (let left = count; left > 1; left -= left >> 1) {
    if (values[low + (left >> 1)] <= value) low += left >> 1;
  }
  return low;
}

/** Sorts points of one dimension, and merges those that are equal. */
export function lineOf(heap: Heap, points: PointFields): Line {
  const given = valuesOf(heap, points);
  const values = new Float64Array(given).sort();
  const weights = new Float64Array(values.length);
  let count = 0;
  for (let i = 0; i < values.length; i++) {
    if (count === 0 || values[i] !== values[count - 1]) {
      values[count++] = values[i];
    }
    weights[count - 1]++;
  }
  if (points.weights) {
    weights.fill(0);
    heap.f64(points.weights, points.count).forEach((weight, i) => {
      weights[positionOf(given[i], values, count)] += weight;
    });
  }
  return {
    values: values.subarray(0, count),
    weights: weights.subarray(0, count),
  };
}

/** Measures each cluster on its own, so that no far value rounds another's cost. */
export function cutAt({ values, weights }: Line, bounds: Int32Array): Cutting {
  const means = new Float64Array(bounds.length - 1);
  let cost = 0;
  for (let c = 0; c < means.length; c++) {
    const start = bounds[c], end = bounds[c + 1];
    let weight = 0, moment = 0, heaviest = start;
    for (let i = start; i < end; i++) {
      if (weights[i] > weights[heaviest]) heaviest = i;
    }
    const origin = values[heaviest];
    for (let i = start; i < end; i++) {
      weight += weights[i];
      moment += weights[i] * (values[i] - origin);
    }
    const shift = moment / weight;
    for (let i = start; i < end; i++) {
      const offset = values[i] - origin - shift;
      cost += weights[i] * offset * offset;
    }
    means[c] = origin + shift;
  }
  return { bounds, means, cost };
}
