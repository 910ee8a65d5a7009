// Reads CSV as frames, one window of text at a time.

import type { ReadContext } from "../../base/types/frame.ts";
import type { ByteReader } from "../bytes/byte_reader.ts";
import { isUtf8 } from "../bytes/encodings.ts";
import { CR, LF, LineWindow } from "../bytes/line_window.ts";
import type { InputFrame } from "../frames/input_frame.ts";
import {
  MIN_SAMPLE_ROWS,
  SAMPLE_CELLS,
  SAMPLE_ROWS,
} from "../frames/limits.ts";
import { cellNumbers } from "../text/cell_numbers.ts";
import { ColumnTypes } from "../text/column_types.ts";
import {
  findHeader,
  HEADER_SEARCH_ROWS,
  type HeaderContext,
  raggedRow,
} from "../text/find_header.ts";
import type { DecimalMark } from "../text/number_text.ts";
import type { TextOptions } from "../text/text_options.ts";
import { warnOfTotals } from "../text/totals_row.ts";
import { unitsCheck } from "../text/units_row.ts";
import { parseColumn, parseVectorField, sampleColumn } from "./columns.ts";
import { declaredDelimiter, detectDialect } from "./detect_delimiter.ts";
import { Records } from "./records.ts";
import { QuoteGuard } from "./stray_quotes.ts";

const SEMICOLON = 59;

/** A frame of CSV, whose cells can also be had as they were written. */
export interface CsvFrame extends InputFrame {
  readonly format: "csv";
  readonly delimiter: string;
  /** The decimal mark of its numbers, if it is given or they agree on one. */
  readonly decimal: DecimalMark | null;
  /** Whether all of its text is. Other cells are read as Windows-1252. */
  isUtf8(): boolean;
  cell(row: number, column: number): string;
  /** A row's fields as they were written, with their delimiters. */
  line(row: number): string;
}

export function isCsv(frame: InputFrame): frame is CsvFrame {
  return frame.format === "csv";
}

function hasLines(bytes: Uint8Array, least: number): boolean {
  let lines = 0;
  for (let i = 0; i < bytes.length && lines < least; i++) {
    if (bytes[i] === LF || (bytes[i] === CR && bytes[i + 1] !== LF)) lines++;
  }
  return lines >= least;
}

/** Fills the window until it shows enough lines to judge the file by. */
async function fillSample(window: LineWindow, context: HeaderContext) {
  const { header, locate } = context;
  const least = MIN_SAMPLE_ROWS + (typeof header === "number" ? header : 0);
  do await window.advance(0, locate(1)); while (
    !window.isLast && window.canGrow && !hasLines(window.bytes, least)
  );
}

function readHeader(records: Records, start: number, context: HeaderContext) {
  const { header } = context;
  const named = typeof header === "number" ? records.lines.indexOf(header) : 0;
  const from = Math.max(start, named);
  const sample = records.lines.slice(from, from + HEADER_SEARCH_ROWS)
    .map((line, i) => ({ line, cells: records.texts(from + i) }));
  const found = findHeader(sample, context);
  const skip = from + found.skip;
  const end = skip > 0 ? records.bounds[records.firsts[skip] - 1] : 0;
  if (!isUtf8(records.bytes.subarray(0, end))) {
    context.warn(
      `The names in ${context.locate(records.lines[skip - 1])} are not UTF-8 ` +
        "and are read as Windows-1252. If they look wrong, save the file as UTF-8.",
    );
  }
  return { names: found.names, skip };
}

function checkWidths(
  records: Records,
  skip: number,
  expected: number,
  locate: (line: number) => string,
): void {
  for (let i = skip; i < records.length; i++) {
    const width = records.width(i);
    if (width === expected) continue;
    const isPadded = width > expected &&
      records.texts(i).slice(expected).every((text) => !text.trim());
    if (!isPadded) throw raggedRow(locate(records.lines[i]), width, expected);
  }
}

/** Types the columns that have no type yet, from the records after `skip`. */
function updateTypes(
  records: Records,
  skip: number,
  names: readonly string[],
  types: ColumnTypes,
): void {
  const affordable = Math.max(SAMPLE_CELLS / names.length, MIN_SAMPLE_ROWS);
  const most = Math.min(SAMPLE_ROWS, affordable);
  types.update(names, (column) => sampleColumn(records, skip, column, most));
}

function csvFrame(
  origin: string,
  records: Records,
  skip: number,
  types: ColumnTypes,
): CsvFrame {
  const { columns, parsers } = types;
  const { lines } = records;
  const rows = lines.length - skip;
  const locate = (row: number) => `line ${lines[skip + row]} of ${origin}`;
  const checkUnits = skip > 0 && rows > 0
    ? unitsCheck(columns, records.texts(skip), locate(0))
    : undefined;
  return {
    format: "csv",
    delimiter: String.fromCharCode(records.delimiter),
    decimal: types.decimal,
    origin,
    columns,
    rows,
    locate,
    numbers(position, width, part) {
      const column = columns[position], parser = parsers[position];
      checkUnits?.(position);
      if (column.kind === "number") {
        const place = { name: column.name, locate };
        return parseColumn(records, skip, position, parser, place);
      }
      const cellAt = (row: number) => records.text(skip + row, position);
      const vectorAt = (row: number) =>
        parseVectorField(records, skip + row, position);
      const cells = { column, parser, rows, cellAt, vectorAt, locate };
      return cellNumbers(cells, width, part);
    },
    isUtf8: () => isUtf8(records.bytes),
    cells: (column) => (row) => records.text(skip + row, column),
    cell: (row, column) => records.text(skip + row, column),
    line: (row) => records.line(skip + row, columns.length),
  };
}

/** Reads delimited UTF-8 or single-byte text that has no byte-order mark. */
export async function* csvFrames(
  reader: ByteReader,
  origin: string,
  { delimiter: given, decimal, header }: TextOptions,
  { warn }: Pick<ReadContext, "warn">,
): AsyncGenerator<CsvFrame> {
  const locate = (line: number) => `line ${line} of ${origin}`;
  const context = { header, locate, warn };
  const window = new LineWindow(reader);
  await fillSample(window, context);
  const declared = declaredDelimiter(window.bytes);
  const { delimiter, keepsBrackets } = detectDialect(
    window.bytes,
    origin,
    given?.charCodeAt(0) ?? declared,
  );
  const records = Object.assign(new Records(delimiter, locate), {
    keepsBrackets,
  });
  const quotes = new QuoteGuard(records, locate, warn);
  const format = { decimal, distrustsPoint: delimiter === SEMICOLON };
  let types = new ColumnTypes(format);
  let names: readonly string[] | undefined;

  while (true) {
    const line = records.nextLine, isFirst = !names;
    quotes.scan(window.bytes, line, window.isLast, window.canGrow);
    let skip = line === 1 && declared !== undefined ? 1 : 0;
    if (!names && records.length > skip) {
      ({ names, skip } = readHeader(records, skip, context));
    }
    const isBareHeader = window.isLast && types.columns.length === 0;
    if (names && (records.length > skip || isBareHeader)) {
      checkWidths(records, skip, names.length, locate);
      updateTypes(records, skip, names, types);
      if (!quotes.accepts(types.columns)) {
        records.nextLine = line;
        if (isFirst) [names, types] = [undefined, new ColumnTypes(format)];
        continue;
      }
      yield csvFrame(origin, records, skip, types);
    }
    if (window.isLast) break;
    await window.advance(records.used, locate(records.nextLine));
  }
  const last = records.length - 1;
  if (last >= 0) {
    warnOfTotals(records.texts(last), locate(records.lines[last]), warn);
  }
}
