// The centers batch, which is also the saved model.

import {
  Int32,
  makeData,
  type RecordBatch,
  Table,
  tableToIPC,
} from "../../base/deps/arrow.ts";
import { centerNames } from "../../base/text/center_names.ts";
import type { Model } from "../../base/types/model.ts";
import {
  batchOf,
  countColumn,
  floatColumn,
  vectorColumn,
} from "../arrow/build_columns.ts";
import { METADATA_KEYS } from "../arrow/marks.ts";
import { checksumOf, FORMAT_VERSION, withoutWitness } from "./format.ts";

/** One row per cluster: `cluster`, the features, `count`, `weight`, `cost`. */
export function centersToBatch(model: Model): RecordBatch {
  const { centers, counts, weights, costs, ...facts } = withoutWitness(model);
  const factsText = JSON.stringify(facts);
  const names = centerNames(model.features.map(({ name }) => name));
  let start = 0;
  const features = model.features.map(({ name, width, isVector }) => {
    const values = new Float64Array(centers.length * width);
    centers.forEach((center, row) => {
      values.set(center.slice(start, start + width), row * width);
    });
    start += width;
    const data = isVector ? vectorColumn(values, width) : floatColumn(values);
    return [name, data] as const;
  });
  const clusters = Int32Array.from(centers.keys());
  return batchOf(
    [
      [names.cluster, makeData({ type: new Int32(), data: clusters })],
      ...features,
      [names.count, countColumn(counts)],
      [names.weight, floatColumn(Float64Array.from(weights))],
      [names.cost, floatColumn(Float64Array.from(costs))],
    ],
    new Map([
      [METADATA_KEYS.kind, "centers"],
      [METADATA_KEYS.version, String(FORMAT_VERSION)],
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
