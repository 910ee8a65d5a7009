// What every layout of JSON is turned into, and how that becomes frames.

import type { Column, ReadContext } from "../../base/types/frame.ts";
import { amendColumns } from "../frames/amend_columns.ts";
import type { InputFrame } from "../frames/input_frame.ts";
import { RowCollector } from "../rows/row_collector.ts";
import type { TextOptions } from "../text/text_options.ts";
import { amendGeoColumn, featureFlattener, isFeature } from "./geojson.ts";

/** A run of rows. */
export interface Batch {
  readonly rows: readonly unknown[];
  /** For JSON Lines: each row's line number and text. */
  readonly lines?: readonly { readonly line: number; readonly text: string }[];
}

/** The rows of a whole input. */
export interface JsonRows {
  readonly batches: AsyncIterable<Batch>;
  readonly unit?: "line";
  /** Adds what the layout says of a column. */
  amend?(column: Column): Column;
}

export async function* asBatches(
  runs: AsyncIterable<unknown[]>,
): AsyncGenerator<Batch> {
  for await (const rows of runs) yield { rows };
}

export function rowsToFrames(
  { batches, unit, amend = (column) => column }: JsonRows,
  origin: string,
  { decimal, header }: TextOptions,
  { warn }: Pick<ReadContext, "warn">,
): AsyncGenerator<InputFrame> {
  const options = {
    origin,
    unit: unit ?? "row",
    decimal,
    header,
    warn,
  } as const;
  const collector = new RowCollector(options), flatten = featureFlattener(warn);
  let holdsFeatures: boolean | undefined;
  let position = 0;
  const location = () => `${options.unit} ${position} of ${origin}`;

  async function* collect(): AsyncGenerator<InputFrame> {
    for await (const { rows, lines } of batches) {
      for (let i = 0; i < rows.length; i++) {
        position = lines?.[i].line ?? position + 1;
        holdsFeatures ??= isFeature(rows[i]);
        const frame = holdsFeatures
          ? collector.add(flatten(rows[i], location), position)
          : collector.add(rows[i], position, lines?.[i].text);
        if (frame) yield frame;
      }
    }
    const last = collector.finish();
    if (last) yield last;
  }
  return amendColumns(
    collect(),
    (column) => holdsFeatures ? amendGeoColumn(column) : amend(column),
  );
}
