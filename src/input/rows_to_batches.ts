// The bridge from row streams, such as those of @std/csv, to Arrow.

import {
  type Data,
  type RecordBatch,
  Utf8,
  vectorFromArray,
} from "../deps/arrow.ts";
import { DualmeansError } from "../errors.ts";
import { checkChoice, refuse, warnOnConsole } from "../options.ts";
import { batchOf, floatColumn, vectorColumn } from "../output/arrow_columns.ts";
import { uniqueNames } from "./column_names.ts";
import { columnFinder } from "./find_columns.ts";
import type { Column } from "./frame.ts";
import { option, quote } from "./messages.ts";
import { checkReaderOptions } from "./reader_options.ts";
import { RowCollector } from "./rows/row_collector.ts";
import type { RowFrame } from "./rows/row_frame.ts";
import type { Row } from "./source.ts";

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
  const { columns = [], header = "none", decimal = "." } = options;
  if (!Array.isArray(columns) || columns.some((x) => typeof x !== "string")) {
    refuse("columns", "a list of names", columns);
  }
  if (header !== "none" && !(Number.isInteger(header) && header >= 1)) {
    refuse("header", 'a row number from 1, or "none"', header);
  }
  checkChoice("decimal", decimal, [".", ","]);
}

function toText(cell: unknown): string | null {
  if (cell == null) return null;
  if (typeof cell !== "object") return String(cell);
  if (cell instanceof Date) return cell.toJSON();
  return JSON.stringify(cell, (_, x) => typeof x === "bigint" ? `${x}` : x);
}

/** Builds the batches of one stream, all with the schema of the first. */
class BatchBuilder {
  readonly #columns: readonly Column[];
  readonly #names: string[];
  readonly #isNumeric: boolean[];
  readonly #isDefault: boolean;
  readonly #widths: number[] = [];

  constructor({ columns, origin }: RowFrame, numeric?: readonly string[]) {
    const names = uniqueNames(columns.map(({ name }) => name));
    // A blank first name stays, since it is what marks a row index.
    if (columns[0]?.name === "") names[0] = "";
    const named = columns.map((column, i) => ({ ...column, name: names[i] }));
    const chosen = numeric && new Set(numeric.map(columnFinder(named, origin)));
    this.#columns = columns;
    this.#names = names;
    this.#isDefault = !chosen;
    this.#isNumeric = named.map((column) =>
      chosen?.has(column) ?? ["number", "vector"].includes(column.kind)
    );
  }

  build(frame: RowFrame): RecordBatch {
    if (frame.columns !== this.#columns) this.#checkChange(frame);
    return batchOf(this.#names.map((name, i) => [name, this.#data(frame, i)]));
  }

  #data(frame: RowFrame, i: number): Data {
    if (!this.#isNumeric[i]) {
      return vectorFromArray(frame.cells(i).map(toText), new Utf8()).data[0];
    }
    const values = frame.numbers(i, this.#widths[i] ?? 0);
    if (this.#columns[i].kind !== "vector") return floatColumn(values);
    return vectorColumn(values, this.#widths[i] ??= values.length / frame.rows);
  }

  #checkChange({ columns, locate }: RowFrame): void {
    for (const [i, { name, kind }] of columns.entries()) {
      const wasEmpty = this.#columns.at(i)?.kind === "empty";
      const remedy = i >= this.#columns.length
        ? "give the first row every key"
        : wasEmpty && kind === "vector"
        ? "move a row with a vector to the start"
        : wasEmpty && kind === "number" && this.#isDefault
        ? `list the numeric columns in ${option("columns")}`
        : null;
      if (!remedy) continue;
      throw new DualmeansError(
        "SCHEMA_CHANGED",
        `Cannot read on as column ${quote(name)} has no value before ` +
          `${locate(0)}, when the schema was already fixed: ${remedy}`,
      );
    }
  }
}

/**
 * Turns rows into Arrow record batches. It takes what `CsvParseStream` emits
 * (string arrays or records), plain objects, and arrays of numbers. Numeric
 * columns become float64, with null for a missing value; the rest become text.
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
        if (doubt) warn(`Column ${quote(name)} is kept as text: ${doubt}`);
      }
    }
    builder ??= new BatchBuilder(frame, options.columns);
    output.enqueue(builder.build(frame));
  }

  return new TransformStream({
    transform: (row, output) => emit(rows.add(row, ++count), output),
    flush: (output) => emit(rows.finish(), output),
  });
}
