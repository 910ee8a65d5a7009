// Adds a file's partitions to its frames. A frame keeps its format, so that a
// writer can still copy what was read.

import { quote } from "../../base/text/messages.ts";
import { jsonText, quoteCsv } from "../../base/text/safe_text.ts";
import type { Column, Frame } from "../../base/types/frame.ts";
import { holdsSummary } from "../arrow/marks.ts";
import { type CsvFrame, isCsv } from "../csv/csv_frames.ts";
import { cellToJson } from "../frames/cells.ts";
import type { InputFrame } from "../frames/input_frame.ts";
import type { IpcFrame } from "../ipc/ipc_frames.ts";
import { isRows } from "../rows/row_frame.ts";
import { notANumber } from "../text/number_parser.ts";
import { readNumberText } from "../text/number_text.ts";
import type { Partition } from "./partitions.ts";

/** Where a file lies in a partitioned table. */
export interface Placement {
  readonly partitions: readonly Partition[];
  /**
   * Whether it was found in a folder. Its own copy of a partition column is
   * then no default feature either; a file that is named keeps its defaults.
   */
  readonly isFound: boolean;
}

function numbersOf({ name, text }: Partition, { rows, locate }: Frame) {
  const value = readNumberText(text)?.["."];
  if (value == null) throw notANumber({ name, locate }, 0, quote(text));
  return new Float64Array(rows).fill(value);
}

function csvMembers(
  frame: CsvFrame,
  added: readonly Partition[],
): Partial<CsvFrame> {
  const own = frame.columns.length;
  const cell = (row: number, column: number) =>
    column < own ? frame.cell(row, column) : added[column - own].text;
  const rest = added.map(({ text }) =>
    frame.delimiter + (/^[\w.-]*$/.test(text) ? text : quoteCsv(text))
  ).join("");
  return { cell, line: (row) => frame.line(row) + rest };
}

function extendLines(lines: readonly string[], added: readonly Partition[]) {
  const members = added.map(({ name, value }) =>
    `${jsonText(name)}:${cellToJson(value)}`
  ).join();
  return lines.map((line) => {
    const start = line.slice(0, -1).trimEnd();
    return `${start}${start.endsWith("{") ? "" : ","}${members}}`;
  });
}

/** Adds a member that only writers need, and so is made on first use. */
function addLazily(frame: InputFrame, name: string, make: () => unknown): void {
  let value: unknown;
  const get = () => value ??= make();
  Object.defineProperty(frame, name, { get, enumerable: true });
}

async function extendFrame(
  frame: InputFrame,
  columns: readonly Column[],
  added: readonly Partition[],
): Promise<InputFrame> {
  if (added.length === 0) return { ...frame, columns };
  const own = frame.columns.length;
  const extended: InputFrame = {
    ...frame,
    ...isCsv(frame) && csvMembers(frame, added),
    columns,
    numbers: (column, width, part) =>
      column < own
        ? frame.numbers(column, width, part)
        : numbersOf(added[column - own], frame),
    cells: (column) =>
      column < own ? frame.cells(column) : () => added[column - own].value,
  };
  if (isRows(frame) && frame.lines) {
    addLazily(extended, "lines", () => extendLines(frame.lines!, added));
  }
  if (!frame.data) return extended;
  const typed = await import("./partition_data.ts");
  extended.data = async (column) =>
    column < own
      ? await frame.data!(column)
      : typed.partitionData(added[column - own], frame.rows);
  if (frame.format === "ipc") {
    const ipc = frame as IpcFrame;
    addLazily(extended, "schema", () => typed.partitionedSchema(ipc, added));
    addLazily(extended, "batch", () => typed.partitionedBatch(ipc, added));
  }
  return extended;
}

/** A column that the file holds itself keeps its place, type and values. */
function arrange(own: readonly Column[], { partitions, isFound }: Placement) {
  const held = new Set(own.map(({ name }) => name));
  const keys = new Set(partitions.map(({ name }) => name));
  const added = partitions.filter(({ name }) => !held.has(name));
  const kept = own.map((column): Column =>
    isFound && keys.has(column.name) ? { ...column, standby: "named" } : column
  );
  return { own, added, columns: [...kept, ...added] };
}

/** The frames of one file, with its partitions as their last columns. */
export async function* withPartitions(
  frames: AsyncIterable<InputFrame>,
  placement: Placement,
): AsyncGenerator<InputFrame> {
  let layout: ReturnType<typeof arrange> | undefined;
  for await (const frame of frames) {
    if (layout?.own !== frame.columns) {
      layout = arrange(frame.columns, placement);
    }
    yield holdsSummary(frame)
      ? frame
      : await extendFrame(frame, layout.columns, layout.added);
  }
}
