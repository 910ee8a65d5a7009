// Finds the column names among the first rows of a table of text.

import { DualmeansError } from "../../base/errors.ts";
import { option, subject } from "../../base/text/messages.ts";
import {
  filled,
  isNumber,
  isWord,
  labelKind,
  numericPositions,
  type SampleRow,
  textOf,
  withoutVectors,
} from "./sample_rows.ts";

/** The line that holds the column names, counted from 1, or `"none"`. */
export type HeaderOption = number | "none";

export interface Header {
  readonly names: readonly string[];
  /** How many rows of the sample come before the data. */
  readonly skip: number;
}

/** The input, as the search for its header needs it. */
export interface HeaderContext {
  readonly header?: HeaderOption;
  /** Names a line for a message. */
  locate(line: number): string;
  warn(message: string): void;
}

/** The search looks no further down than this many rows. */
export const HEADER_SEARCH_ROWS = 60;

/** The most common value; of equally common ones, the one seen last. */
export function mostCommon(values: readonly number[]): number {
  const counts = new Map<number, number>();
  let best = values[0];
  for (const value of values) {
    counts.set(value, (counts.get(value) ?? 0) + 1);
    if (counts.get(value)! >= counts.get(best)!) best = value;
  }
  return best;
}

function refuseToGuess(row: SampleRow, context: HeaderContext): never {
  throw new DualmeansError(
    "AMBIGUOUS_INPUT",
    `${subject(context.locate(row.line))} could hold either column ` +
      `names or data. Set ${option("header")} to ${row.line} for names, ` +
      'or to "none" for data.',
  );
}

/** The first row that is not a title: one with words, and emptier than it. */
function firstTableRow(rows: readonly SampleRow[], numeric: number[]): number {
  let best = 0;
  let fullest = 0;
  for (const [i, row] of rows.entries()) {
    const { cells } = row;
    const isComment = textOf(cells[0]).startsWith("#") &&
      !numeric.every((position) => position < cells.length);
    const namesNumbers = labelKind(row) ||
      numeric.some((position) => isWord(cells[position]));
    // The blank name of a row index does not make a header emptier.
    const size = filled(row) + (textOf(cells[0]) ? 0 : 0.5);
    if (!isComment && size > fullest) {
      const followsTitles = rows.slice(0, i).every((title) =>
        title.cells.length === 1 || textOf(title.cells[0]).startsWith("#")
      );
      const isHeader = numeric.length === 0 || labelKind(row) ||
        (namesNumbers && !numeric.some((at) => isNumber(cells[at])));
      if (isHeader || followsTitles) best = i;
      fullest = size;
    }
    const isData = !namesNumbers &&
      numeric.every((position) => isNumber(cells[position]));
    if (!cells.some(isWord) || (isData && numeric.length > 0)) break;
  }
  return best;
}

function holdsNames(
  [row, ...body]: readonly SampleRow[],
  numeric: number[],
  context: HeaderContext,
): boolean {
  const above = numeric.map((position) => row.cells[position]);
  const words = above.filter(isWord).length;
  const numbers = above.filter(isNumber).length;
  if (numbers === 0) {
    // Names such as "NA" and a first row of missing values look alike.
    if (words > 0 || numeric.length === 0) return true;
    return row.cells.some(isWord) ? refuseToGuess(row, context) : false;
  }
  const labels = labelKind(row);
  if (labels && !body.some(labelKind)) {
    const isWhole = (cell: unknown) => /^-?\d*$/.test(textOf(cell));
    const mayBeData = labels === "count" && textOf(row.cells[0]) === "0" &&
      body.every(({ cells }) => numeric.every((i) => isWhole(cells[i])));
    if (mayBeData) refuseToGuess(row, context);
    context.warn(
      `The numbers in ${context.locate(row.line)} are read as column ` +
        `names. If they are data, set ${option("header")} to "none".`,
    );
    return true;
  }
  if (words === 0) return false;
  return words > numbers || refuseToGuess(row, context);
}

function namesOf([header, ...body]: readonly SampleRow[]): string[] {
  const names = header.cells.map(textOf);
  const isUnused = (i: number) => !body.some(({ cells }) => textOf(cells[i]));
  // A delimiter at the end of the line makes no column.
  while (names.at(-1) === "" && isUnused(names.length - 1)) names.pop();
  const labels = body.map(({ cells }) => textOf(cells[0]));
  // R leaves the name of its row index out, so the header is one short.
  const hasRowNames = body.length > 1 &&
    body.every(({ cells }) => cells.length === names.length + 1) &&
    body.some(({ cells }) => textOf(cells.at(-1))) &&
    new Set(labels).size === labels.length &&
    labels.every((label, i) => isWord(label) || label === String(i + 1));
  return hasRowNames ? ["", ...names] : names;
}

function withoutNames(skip: number, width: number): Header {
  return { names: Array.from({ length: width }, (_, i) => `x${i + 1}`), skip };
}

/** Finds the header in a sample of one or more rows. */
export function findHeader(
  sample: readonly SampleRow[],
  context: HeaderContext,
): Header {
  const { header, locate, warn } = context;
  if (typeof header === "number") {
    const at = sample.findIndex(({ line }) => line === header);
    if (at >= 0) return { names: namesOf(sample.slice(at)), skip: at + 1 };
    throw new DualmeansError(
      "INVALID_OPTION",
      `The column names cannot come from ${locate(header)}, which is ` +
        `blank or not among the first rows. Set ${option("header")} to ` +
        "where the names are.",
    );
  }
  const rows = sample.slice(0, HEADER_SEARCH_ROWS);
  const width = mostCommon(rows.map(({ cells }) => cells.length));
  if (header === "none") return withoutNames(0, width);

  const plain = withoutVectors(rows);
  const numeric = numericPositions(plain, width);
  const at = firstTableRow(plain, numeric);
  const start = locate(rows[at].line);
  const hasNames = holdsNames(plain.slice(at), numeric, context);
  if (at > 0) {
    warn(
      `The table is read from ${start} on, and the text above it is ` +
        `skipped. If that is wrong, set ${option("header")}.`,
    );
  }
  if (hasNames) return { names: namesOf(rows.slice(at)), skip: at + 1 };
  warn(
    `No header was found, so ${start} is read as data and the columns are ` +
      `named x1, x2 and so on. Set ${
        option("header")
      } to confirm or correct this.`,
  );
  return withoutNames(at, width);
}

/** The error for a row that has more or fewer cells than there are columns. */
export function raggedRow(
  location: string,
  cells: number,
  columns: number,
): DualmeansError {
  return new DualmeansError(
    "MALFORMED_INPUT",
    `${subject(location)} has ${cells} field${cells > 1 ? "s" : ""} ` +
      `where the table has ${columns}. ` +
      (cells > columns
        ? "Quote any value that holds the delimiter"
        : "Complete or remove the row") +
      `, or correct ${option("header")} or the delimiter.`,
  );
}
