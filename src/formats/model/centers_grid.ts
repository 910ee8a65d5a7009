import { centerNames, freeName } from "../../base/text/center_names.ts";
import { uniqueNames } from "../../base/text/column_names.ts";
import type { Category } from "../../base/types/chunk.ts";
import type { GroupKey } from "../../base/types/groups.ts";
import type { Model } from "../../base/types/model.ts";
import { centerFields, commonestOf } from "../../features/center_values.ts";
import { placesOfCenters } from "../../features/groups/group_model.ts";

/** The centers with one column per value, as CSV and tables show them. */
export interface CentersGrid {
  /**
   * The group if any, `cluster`, the features, `count`, `weight`, `cost`. A vector
   * is spread out, and a categorical feature is its commonest value and its share.
   */
  readonly names: readonly string[];
  row(cluster: number): (number | Category)[];
}

function keyCell(key: GroupKey): number | Category {
  return typeof key === "boolean" ? String(key) : key;
}

export function centersGrid(model: Model): CentersGrid {
  const { features, centers, counts, weights, costs } = model;
  const group = model.by ? [model.by.column] : [],
    { keys, numbers } = placesOfCenters(model);
  const fields = centerFields(features),
    taken = [...group, ...fields.map(({ name }) => name)];
  const spread = uniqueNames([
    ...group,
    ...fields.flatMap(({ name, categories }) =>
      categories ? [name, freeName(`${name}_share`, taken)] : name
    ),
  ]).slice(group.length);
  const { cluster, count, weight, cost } = centerNames([...group, ...spread]);
  const valuesOf = (center: number[]): (number | Category)[] =>
    fields.flatMap((field) => {
      if (!field.categories) return center[field.start];
      const { category, share } = commonestOf(center, field);
      return [category, share];
    });
  return {
    names: [...group, cluster, ...spread, count, weight, cost],
    row: (
      i,
    ) => [
      ...group.map(() => keyCell(keys[i])),
      numbers[i],
      ...valuesOf(centers[i]),
      counts[i],
      weights[i],
      costs[i],
    ],
  };
}
