import { type Data, Int32, makeData } from "../../base/deps/arrow.ts";
import {
  type LabelNames,
  type Labels,
  NO_CLUSTER,
} from "../../base/types/labels.ts";
import { floatColumn, validity } from "./build_columns.ts";

/** The labels as two named Arrow columns, with null for a skipped row. */
export function labelColumns(
  [cluster, distance]: LabelNames,
  { clusters: data, distances }: Labels,
): [name: string, data: Data][] {
  const nulls = validity(data.length, (row) => data[row] !== NO_CLUSTER);
  return [
    [cluster, makeData({ type: new Int32(), data, ...nulls })],
    [distance, floatColumn(distances)],
  ];
}
