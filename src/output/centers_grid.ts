import { uniqueNames } from "../input/column_names.ts";
import type { Model } from "../model.ts";
import { centerNames, coordinateNames } from "./center_names.ts";

/** The centers with one column per number, as CSV and tables show them. */
export interface CentersGrid {
  /** `cluster`, the features with vectors spread out, `count`, `weight`, `cost`. */
  readonly names: readonly string[];
  row(cluster: number): number[];
}

export function centersGrid(model: Model): CentersGrid {
  const { features, centers, counts, weights, costs } = model;
  const spread = uniqueNames(coordinateNames(features));
  const { cluster, count, weight, cost } = centerNames(spread);
  return {
    names: [cluster, ...spread, count, weight, cost],
    row: (i) => [i, ...centers[i], counts[i], weights[i], costs[i]],
  };
}
