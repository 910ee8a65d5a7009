// What the sections draw from: the model and its sample, related to each other.

import { sum } from "../base/sums.ts";
import type { Sample } from "../base/types/chunk.ts";
import type { Model } from "../base/types/model.ts";
import { Heap } from "../compute/memory/heap.ts";
import { labelPoints } from "../compute/nearest/tally.ts";
import { copyPoints } from "../compute/points/points.ts";
import { Team } from "../compute/threads/team.ts";
import { centersInSpace, pointNames } from "../features/space.ts";
import { labelPriced } from "../stages/sizes/priced_search.ts";
import { largestClusters } from "./rows/portraits.ts";

/** Rows and centers are in the model's space. */
export interface Scene {
  readonly model: Model;
  /** One per coordinate. */
  readonly names: readonly string[];
  readonly rows: readonly Float64Array[];
  readonly weights: Float64Array;
  /** The cluster of each row, as found in all dimensions. */
  readonly labels: Int32Array;
  readonly centers: readonly Float64Array[];
  /** The clusters that are drawn one by one, largest first. */
  readonly shown: readonly number[];
}

function split(values: Float64Array, dims: number): Float64Array[] {
  return Array.from(
    { length: values.length / dims },
    (_, i) => values.subarray(i * dims, (i + 1) * dims),
  );
}

function label(
  rows: Float64Array,
  centers: Float64Array,
  dims: number,
  prices?: readonly number[],
): Int32Array {
  const team = new Team(new Heap());
  using scope = team.scope();
  const points = copyPoints(scope, rows, dims);
  const targets = copyPoints(scope, centers, dims);
  const labels = scope.i32(points.count);
  const costs = scope.f64(points.count);
  if (prices) labelPriced(team, points, targets, prices, labels, costs);
  else labelPoints(team, points, targets, labels, costs);
  return team.heap.i32(labels, points.count).slice();
}

export function meanOf(
  rows: readonly Float64Array[],
  weights?: readonly number[],
): Float64Array {
  const mean = new Float64Array(rows[0].length), [origin] = rows;
  const whole = weights ? sum(weights) : rows.length;
  // Summing differences keeps a constant coordinate exact.
  rows.forEach((row, r) => {
    const share = (weights?.[r] ?? 1) / whole;
    for (let i = 0; i < row.length; i++) {
      mean[i] += share * (row[i] - origin[i]);
    }
  });
  return mean.map((value, i) => value + origin[i]);
}

export function toScene(
  model: Model,
  { values, weights, labels }: Sample,
): Scene {
  const names = pointNames(model), dims = names.length;
  const centers = centersInSpace(model.centers, model);
  return {
    model,
    names,
    rows: split(values, dims),
    weights,
    labels: labels ?? label(values, centers, dims, model.sizes?.prices),
    centers: split(centers, dims),
    shown: largestClusters(model),
  };
}
