// The bridge from row streams, such as those of @std/csv, to Arrow.

import type { RecordBatch } from "../base/deps/arrow.ts";
import { quote, warnOnConsole } from "../base/text/messages.ts";
import type { Row } from "../base/types/source.ts";
import { BatchBuilder } from "../formats/rows/batch_builder.ts";
import { RowCollector } from "../formats/rows/row_collector.ts";
import type { RowFrame } from "../formats/rows/row_frame.ts";
import { checkReaderOptions } from "./options/checks.ts";
import { checkNames, checkTextOptions } from "./options/read_options.ts";

/** Options of `rowsToBatches`. */
export interface RowsToBatchesOptions {
  /** The columns to read as numbers. Default: those that mostly hold numbers. */
  readonly columns?: readonly string[];
  /** For arrays: the row with the names, counted from 1. Default: detected. */
  readonly header?: number | "none";
  /** The decimal mark of numbers in text. Default: detected. */
  readonly decimal?: "." | ",";
  /** Receives each warning. Default: `console.warn`. */
  readonly onWarning?: (message: string) => void;
}

function checkOptions(options: RowsToBatchesOptions): void {
  checkReaderOptions(options, ["columns", "header", "decimal"]);
  checkNames("columns", options.columns);
  checkTextOptions(options);
}

/**
 * Turns rows into Arrow record batches. It takes what `CsvParseStream` emits
 * (string arrays or records), plain objects, and arrays of numbers. Numeric
 * columns become float64, with null for a missing value; the rest become text.
 * So do codes such as `00501`, which still count as numbers where clustered.
 *
 * @example A header and two rows
 * ```ts
 * import { strictEqual } from "node:assert";
 * const rows = ReadableStream.from([["x", "city"], ["1,5", "Ulm"], ["2", "Pau"]]);
 * const [batch] = await Array.fromAsync(rows.pipeThrough(rowsToBatches()));
 * strictEqual(batch.getChild("x")?.get(0), 1.5);
 * ```
 */
export function rowsToBatches(
  options: RowsToBatchesOptions = {},
): TransformStream<Row, RecordBatch> {
  checkOptions(options);
  const { header, decimal, onWarning: warn = warnOnConsole } = options;
  const rows = new RowCollector(
    { origin: "the input", unit: "row", header, decimal, warn },
  );
  let builder: BatchBuilder | undefined;
  let count = 0;

  function emit(
    frame: RowFrame | null,
    output: TransformStreamDefaultController<RecordBatch>,
  ): void {
    if (!frame) return;
    if (!builder && !options.columns) {
      for (const { name, doubt } of frame.columns) {
        if (!doubt) continue;
        warn(`Column ${quote(name)} is kept as text because ${doubt}.`);
      }
    }
    builder ??= new BatchBuilder(frame, options.columns, warn);
    output.enqueue(builder.build(frame));
  }

  return new TransformStream({
    transform: (row, output) => emit(rows.add(row, ++count), output),
    flush: (output) => emit(rows.finish(), output),
  });
}
