// The summary batch: one row per cell.

import { type RecordBatch, Table, tableToIPC } from "../../base/deps/arrow.ts";
import { freeName } from "../../base/text/center_names.ts";
import type { Feature, Summary } from "../../base/types/chunk.ts";
import { formatVersionOf, pointFeatures } from "../../features/space.ts";
import {
  batchOf,
  countColumn,
  floatColumn,
  vectorColumn,
} from "../arrow/build_columns.ts";
import { METADATA_KEYS, SUMMARY_KIND } from "../arrow/marks.ts";
import {
  columnsOf,
  digestOf,
  type Header,
  HEADER_KEY,
  spaceOf,
} from "./format.ts";

/** The values of each column, in the order of `columnsOf`. */
function columnValues(
  summary: Summary,
  features: readonly Feature[],
): Float64Array<ArrayBuffer>[] {
  const { layout: { dims }, means, weights, spreads, gaps } = summary;
  let start = 0;
  const coordinates = features.map(({ width }) => {
    const values = new Float64Array(weights.length * width);
    for (let at = start, to = 0; to < values.length; at += dims, to += width) {
      values.set(means.subarray(at, at + width), to);
    }
    start += width;
    return values;
  });
  const statistics = [summary.rowCounts, weights, summary.scatters];
  if (spreads) statistics.push(spreads);
  if (gaps?.fills.length) statistics.push(gaps.shares);
  return [...coordinates, ...statistics.map((values) => values.slice())];
}

export async function summaryToBatch(summary: Summary): Promise<RecordBatch> {
  const { features, weightColumn, ignoredColumns } = summary.layout;
  const header: Header = {
    ...summary.facts,
    cells: summary.weights.length,
    features,
    weightColumn,
    ignoredColumns,
    means: summary.gaps?.fills,
  };
  const coordinates = pointFeatures(header);
  const headerText = JSON.stringify(header),
    values = columnValues(summary, coordinates);
  const taken = coordinates.map(({ name }) => name);
  const columns = columnsOf(header).map(({ name, width, isVector }, i) => {
    const data = i === taken.length
      ? countColumn(values[i])
      : isVector
      ? vectorColumn(values[i], width)
      : floatColumn(values[i]);
    return [i < taken.length ? name : freeName(name, taken), data] as const;
  });
  return batchOf(
    columns,
    new Map([
      [METADATA_KEYS.kind, SUMMARY_KIND],
      [METADATA_KEYS.version, String(formatVersionOf(spaceOf(header)))],
      [HEADER_KEY, headerText],
      [METADATA_KEYS.checksum, await digestOf(headerText, values)],
    ]),
  );
}

/** The summary batch as the bytes of an Arrow IPC stream or file. */
export async function summaryToIpc(
  summary: Summary,
  layout: "stream" | "file",
): Promise<Uint8Array> {
  return tableToIPC(new Table(await summaryToBatch(summary)), layout);
}
