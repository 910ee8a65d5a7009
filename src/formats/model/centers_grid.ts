import { centerNames, freeName } from "../../base/text/center_names.ts";
import { uniqueNames } from "../../base/text/column_names.ts";
import type { Category } from "../../base/types/chunk.ts";
import type { Model } from "../../base/types/model.ts";
import { centerFields, commonestOf } from "../../features/center_values.ts";

/** The centers with one column per value, as CSV and tables show them. */
export interface CentersGrid {
  /**
   * `cluster`, the features, `count`, `weight`, `cost`. A vector is spread out,
   * and a categorical feature is its commonest value and that value's share.
   */
  readonly names: readonly string[];
  row(cluster: number): (number | Category)[];
}

export function centersGrid(model: Model): CentersGrid {
  const { features, centers, counts, weights, costs } = model;
  const fields = centerFields(features), taken = fields.map(({ name }) => name);
  const spread = uniqueNames(
    fields.flatMap(({ name, categories }) =>
      categories ? [name, freeName(`${name}_share`, taken)] : name
    ),
  );
  const { cluster, count, weight, cost } = centerNames(spread);
  const valuesOf = (center: number[]): (number | Category)[] =>
    fields.flatMap((field) => {
      if (!field.categories) return center[field.start];
      const { category, share } = commonestOf(center, field);
      return [category, share];
    });
  return {
    names: [cluster, ...spread, count, weight, cost],
    row: (i) => [i, ...valuesOf(centers[i]), counts[i], weights[i], costs[i]],
  };
}
