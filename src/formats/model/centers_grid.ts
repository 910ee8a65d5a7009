import { centerNames, coordinateNames } from "../../base/text/center_names.ts";
import { uniqueNames } from "../../base/text/column_names.ts";
import type { Model } from "../../base/types/model.ts";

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
