// Reads the first sheet of an .xlsx workbook (ECMA-376), by the rules for CSV.

import { DualmeansError } from "../../base/errors.ts";
import { subject } from "../../base/text/messages.ts";
import type { ReadContext } from "../../base/types/frame.ts";
import { type ByteInput, viewOf } from "../bytes/byte_reader.ts";
import { refuseFormat } from "../bytes/detect_format.ts";
import { decodeText } from "../bytes/encodings.ts";
import { rereadable } from "../bytes/rereadable.ts";
import type { InputFrame } from "../frames/input_frame.ts";
import { rowFrame } from "../rows/row_frame.ts";
import { ColumnTypes, isFullSample } from "../text/column_types.ts";
import { findHeader, type HeaderContext } from "../text/find_header.ts";
import type { TextOptions } from "../text/text_options.ts";
import { warnOfTotals } from "../text/totals_row.ts";
import { type SheetRow, sheetRows } from "./sheet_rows.ts";
import { openWorkbook } from "./workbook.ts";
import { openZip } from "./zip.ts";

/** An archive of arrays is told by its first member, before it is copied anywhere. */
async function refuseNpz({ reader, origin }: ByteInput): Promise<void> {
  const head = await reader.peek(1024);
  const length = head.length < 30 ? 0 : viewOf(head).getUint16(26, true);
  if (decodeText(head.subarray(30, 30 + length)).endsWith(".npy")) {
    const remedy = "unzip it, and name the .npy file that holds the rows";
    refuseFormat(origin, "a .npz archive of NumPy arrays", remedy);
  }
}

/** Regroups rows into runs that are each large enough to type columns by. */
async function* fullRuns(
  runs: AsyncIterable<SheetRow[]>,
): AsyncGenerator<SheetRow[]> {
  const rows: SheetRow[] = [];
  let width = 0;
  for await (const run of runs) {
    for (const row of run) {
      width = Math.max(width, row.cells.length);
      const count = rows.push(row);
      if (isFullSample(count, count * width)) yield rows.splice(0);
    }
  }
  if (rows.length > 0) yield rows;
}

/** Drops the blank columns to the left of the table, and fills the gaps. */
function align(
  rows: SheetRow[],
  margin: number,
  least: number,
  context: HeaderContext,
): void {
  const length = Math.max(
    least,
    ...rows.map(({ cells }) => cells.length - margin),
  );
  for (const row of rows) {
    const { cells } = row;
    if (cells.slice(0, margin).some(() => true)) {
      throw new DualmeansError(
        "MALFORMED_INPUT",
        `${subject(context.locate(row.line))} has a value to the left of ` +
          "the table. Remove it, or give its column a name.",
      );
    }
    row.cells = Array.from({ length }, (_, i) => cells[margin + i] ?? null);
  }
}

export async function* xlsxFrames(
  input: ByteInput,
  { header, decimal }: TextOptions,
  { warn }: Pick<ReadContext, "warn">,
): AsyncGenerator<InputFrame> {
  const { origin } = input;
  await refuseNpz(input);
  const parts = await openZip(await rereadable(input), origin);
  const book = await openWorkbook(parts, origin, warn);
  const locate = (line: number) => `row ${line} of ${origin}`;
  const context = { header, locate, warn },
    types = new ColumnTypes({ decimal });
  let names: readonly string[] | undefined, margin: number | undefined;
  let last: SheetRow | undefined;
  for await (const rows of fullRuns(sheetRows(book, origin, warn))) {
    margin ??= Math.min(
      ...rows.map(({ cells }) => cells.findIndex((it) => it !== undefined)),
    );
    align(rows, margin, names?.length ?? 0, context);
    if (!names) {
      const found = findHeader(rows, context);
      names = found.names;
      rows.splice(0, found.skip);
    }
    // A value to the right of the names makes a column without one.
    const ends = rows.map(({ cells }) =>
      cells.findLastIndex((it) => it !== null)
    );
    const unnamed = Math.max(-1, ...ends) + 1 - names.length;
    if (unnamed > 0) names = names.concat(Array(unnamed).fill(""));
    const cells = rows.map(({ cells }) => cells),
      lines = rows.map(({ line }) => line);
    yield rowFrame(origin, names, cells, types, (row) => locate(lines[row]));
    last = rows.at(-1);
  }
  if (last) warnOfTotals(last.cells, locate(last.line), warn);
}
