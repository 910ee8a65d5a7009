// The centers batch, which is also the saved model.

import {
  arrow,
  type Data,
  Int32,
  makeData,
  type RecordBatch,
  Table,
  tableToIPC,
} from "../../base/deps/arrow.ts";
import { centerNames, freeName } from "../../base/text/center_names.ts";
import type { Model } from "../../base/types/model.ts";
import { commonestOf } from "../../features/center_values.ts";
import { placesOfCenters } from "../../features/groups/group_model.ts";
import { formatVersionOf } from "../../features/space.ts";
import {
  batchOf,
  countColumn,
  floatColumn,
  vectorColumn,
} from "../arrow/build_columns.ts";
import { buildData } from "../arrow/build_data.ts";
import { METADATA_KEYS } from "../arrow/marks.ts";
import { checksumOf, withoutWitness } from "./format.ts";
import { keyColumn } from "./key_column.ts";

type NamedData = readonly [name: string, data: Data];

/** One row per cluster: its group if any, `cluster`, the features, `count`, `weight`, `cost`. */
export function centersToBatch(model: Model): RecordBatch {
  const { centers, counts, weights, costs, ...facts } = withoutWitness(model);
  const factsText = JSON.stringify(facts);
  const { by } = model, { keys, numbers } = placesOfCenters(model);
  const group: NamedData[] = by ? [[by.column, keyColumn(keys, by.type)]] : [];
  const taken = [...group.map(([name]) => name), ...model.columns];
  const claim = (wanted: string): string =>
    taken[taken.push(freeName(wanted, taken)) - 1];
  const shares: string[] = [];
  let end = 0;
  const features = model.features.flatMap((feature): NamedData[] => {
    const { name, width, isVector, categories } = feature, start = end;
    const values = new Float64Array(centers.length * width);
    end += width;
    centers.forEach((center, row) => {
      values.set(center.slice(start, end), row * width);
    });
    if (!categories) {
      return [[
        name,
        isVector ? vectorColumn(values, width) : floatColumn(values),
      ]];
    }
    const tops = centers.map((it) =>
      commonestOf(it, { name, start, categories })
    );
    shares.push(claim(`${name}_shares`));
    return [
      [name, buildData(new arrow.Utf8(), tops.map((it) => it.category))],
      [
        claim(`${name}_share`),
        floatColumn(Float64Array.from(tops, (it) => it.share)),
      ],
      [shares.at(-1)!, vectorColumn(values, width)],
    ];
  });
  const names = { ...centerNames(taken), ...shares.length > 0 && { shares } };
  const clusters = Int32Array.from(numbers);
  return batchOf(
    [
      ...group,
      [names.cluster, makeData({ type: new Int32(), data: clusters })],
      ...features,
      [names.count, countColumn(counts)],
      [names.weight, floatColumn(Float64Array.from(weights))],
      [names.cost, floatColumn(Float64Array.from(costs))],
    ],
    new Map([
      [METADATA_KEYS.kind, "centers"],
      [METADATA_KEYS.version, String(formatVersionOf(model))],
      [METADATA_KEYS.names, JSON.stringify(names)],
      [METADATA_KEYS.model, factsText],
      [METADATA_KEYS.checksum, checksumOf(factsText, model)],
    ]),
  );
}

/** The centers batch as the bytes of an Arrow IPC stream or file. */
export function centersToIpc(
  model: Model,
  layout: "stream" | "file",
): Uint8Array {
  return tableToIPC(new Table(centersToBatch(model)), layout);
}
