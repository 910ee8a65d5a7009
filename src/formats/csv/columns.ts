// Reads one column of scanned records, from a given record on.

import { viewOf } from "../bytes/byte_reader.ts";
import type { Place } from "../frames/vectors.ts";
import type { NumberParser } from "../text/number_parser.ts";
import { MISSING, readNumberText } from "../text/number_text.ts";
import { type ParsedVector, parseVector } from "../text/vector_text.ts";
import { parsePlainNumber, parseShortInteger } from "../text/plain_number.ts";
import { QUOTE, SPACE } from "./line_spans.ts";
import type { Records } from "./records.ts";

/** Matches no byte, so that the first fraction goes through the parser. */
const UNKNOWN_MARK = -1;
const POINT = 46;

/**
 * The first cells that are not missing, from which the column is typed. Plain
 * ones come as numbers, except the fraction that first shows a decimal point.
 */
export function sampleColumn(
  records: Records,
  skip: number,
  column: number,
  most: number,
): (string | number)[] {
  const { bytes, bounds, firsts } = records;
  const cells: (string | number)[] = [];
  let mark = UNKNOWN_MARK;
  for (let i = skip; i < records.length && cells.length < most; i++) {
    const at = firsts[i] + column;
    const value = parsePlainNumber(bytes, bounds[at] + 1, bounds[at + 1], mark);
    if (!Number.isNaN(value)) {
      cells.push(value);
      continue;
    }
    const text = records.text(i, column);
    const reading = text ? readNumberText(text) : MISSING;
    if (reading !== MISSING) cells.push(text);
    if (reading?.[","] === null) mark = POINT;
  }
  return cells;
}

/** Parses a field as a vector, straight from its bytes. */
export function parseVectorField(
  { bytes, bounds, firsts }: Records,
  record: number,
  column: number,
): ParsedVector {
  const at = firsts[record] + column,
    start = bounds[at] + 1,
    end = bounds[at + 1];
  const quotes = Number(bytes[start] === QUOTE && bytes[end - 1] === QUOTE);
  return parseVector(bytes, start + quotes, end - quotes);
}

/** The column as numbers. Only unusual cells are made into strings. */
export function parseColumn(
  records: Records,
  skip: number,
  column: number,
  parser: NumberParser,
  place: Place,
): Float64Array {
  const { bytes, bounds, firsts } = records;
  const values = new Float64Array(records.length - skip);
  const view = viewOf(bytes), lastWord = bytes.length - 4;
  const isBare = parser.unit === "";
  let mark = parser.mark?.charCodeAt(0) ?? UNKNOWN_MARK;
  for (let row = 0; row < values.length; row++) {
    const at = firsts[skip + row] + column;
    let start = bounds[at] + 1;
    let end = bounds[at + 1];
    if (isBare && end > start && end - start <= 4 && start <= lastWord) {
      values[row] = parseShortInteger(view.getInt32(start, true), end - start);
      if (values[row] >= 0) continue;
    }
    while (start < end && bytes[start] === SPACE) start++;
    while (start < end && bytes[end - 1] === SPACE) end--;
    if (bytes[start] === QUOTE && bytes[end - 1] === QUOTE) {
      start++;
      end--;
    }
    let value = isBare ? parsePlainNumber(bytes, start, end, mark) : NaN;
    if (Number.isNaN(value) && start !== end) {
      value = parser.parse(records.text(skip + row, column), place, row);
      mark = parser.mark?.charCodeAt(0) ?? UNKNOWN_MARK;
    }
    values[row] = value;
  }
  return values;
}
