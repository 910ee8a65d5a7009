import {
  arrow,
  type Data,
  Field,
  Int32,
  makeData,
} from "../../base/deps/arrow.ts";
import {
  type LabelNames,
  type Labels,
  listLength,
  NO_CLUSTER,
} from "../../base/types/labels.ts";
import { floatColumn, validity } from "./build_columns.ts";

/** The labels as named Arrow columns, with null for a skipped row. */
export function labelColumns(
  names: LabelNames,
  labels?: Labels,
): [name: string, data: Data][] {
  if (!labels) return [];
  const { clusters, distances, nearest } = labels;
  const rows = clusters.length,
    isLabelled = (row: number): boolean => clusters[row] !== NO_CLUSTER;
  const nulls = validity(rows, isLabelled);
  const columns: Data[] = [
    makeData({ type: new Int32(), data: clusters, ...nulls }),
    floatColumn(distances),
  ];
  if (nearest) {
    // Not of a fixed size, since readers of Parquet refuse a null in such a list.
    const valueOffsets = new Int32Array(rows + 1);
    for (let row = 0; row < rows; row++) {
      valueOffsets[row + 1] = valueOffsets[row] + listLength(nearest, row);
    }
    const isListed = (_: number, at: number): boolean =>
      nearest.clusters[at] !== NO_CLUSTER;
    const items = [
      makeData({ type: new Int32(), data: nearest.clusters.filter(isListed) }),
      floatColumn(nearest.distances.filter(isListed)),
    ];
    for (const child of items) {
      const type = new arrow.List(new Field("item", child.type, true));
      columns.push(makeData({ type, child, valueOffsets, ...nulls }));
    }
  }
  return columns.map((data, i) => [names[i], data]);
}
