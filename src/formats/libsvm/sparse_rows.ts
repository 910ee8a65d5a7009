// Parses the lines of libsvm text, one window at a time.

import { DualmeansError } from "../../base/errors.ts";
import { MAX_DIMS } from "../../base/limits.ts";
import { checkLimit, quote } from "../../base/text/messages.ts";
import { type ByteReader, startsWith } from "../bytes/byte_reader.ts";
import { decodeText } from "../bytes/encodings.ts";
import { forEachLine, LineWindow } from "../bytes/line_window.ts";
import { parsePlainNumber } from "../text/plain_number.ts";

const SPACE = 32;
const HASH = 35;
const POINT = 46;
const ZERO = 48;
const COLON = 58;

/** One line that is neither blank nor a comment. */
export interface SparseRow {
  readonly line: number;
  readonly label: string | null;
  readonly qid: string | null;
  readonly comment: string | null;
  readonly indices: number[];
  readonly values: number[];
}

function refuse(location: string, fault: string): never {
  throw new DualmeansError(
    "MALFORMED_INPUT",
    `In ${location}, ${fault}. Write a label, and then each index ` +
      "once, as in 1 3:0.5 7:2.",
  );
}

/** The value of a spelling that the fast parser leaves, or null for a word. */
function unusualNumber(text: string): number | null {
  if (/^[+-]?nan$/i.test(text)) return NaN;
  const value = Number(text.replace(/inf(inity)?$/i, "Infinity"));
  return text === "" || Number.isNaN(value) ? null : value;
}

function parseRow(
  bytes: Uint8Array,
  line: number,
  origin: string,
  needsValues: boolean,
): SparseRow | null {
  const location = () => `line ${line} of ${origin}`;
  const text = (start: number, end: number) =>
    decodeText(bytes.subarray(start, end));
  const hash = bytes.indexOf(HASH), end = hash < 0 ? bytes.length : hash;
  const indices: number[] = [], values: number[] = [];
  let label: string | null = null, qid: string | null = null;
  let fields = 0, isAscending = true, previous = -1;
  for (let at = 0; at < end; at++) {
    if (bytes[at] <= SPACE) continue;
    const start = at;
    let index = 0;
    for (let digit; at < end && (digit = bytes[at] - ZERO) >>> 0 < 10; at++) {
      index = index * 10 + digit;
    }
    const valueStart = at > start && bytes[at] === COLON ? at + 1 : -1;
    while (at < end && bytes[at] > SPACE) at++;
    fields++;
    if (valueStart >= 0) {
      if (index > MAX_DIMS) {
        const what = `an index in ${location()}`;
        checkLimit(what, index, MAX_DIMS, "reduce the dimensions first");
      }
      isAscending &&= index > previous;
      indices.push(previous = index);
      if (!needsValues) continue;
      const plain = parsePlainNumber(bytes, valueStart, at, POINT);
      values.push(
        (Number.isNaN(plain) ? unusualNumber(text(valueStart, at)) : plain) ??
          refuse(location(), `${quote(text(start, at))} holds no number`),
      );
    } else if (startsWith(bytes.subarray(start), "qid:")) {
      qid = text(start + 4, at);
    } else if (fields === 1 && !bytes.subarray(start, at).includes(COLON)) {
      label = text(start, at);
    } else {
      refuse(
        location(),
        `${quote(text(start, at))} is not an index:value pair`,
      );
    }
  }
  if (!isAscending && new Set(indices).size < indices.length) {
    refuse(location(), "an index is repeated");
  }
  const comment = hash < 0 ? null : text(hash + 1, bytes.length).trim();
  return fields > 0 ? { line, label, qid, comment, indices, values } : null;
}

/** The rows of each window of text. Without values, they are found faster. */
export async function* sparseRows(
  reader: ByteReader,
  origin: string,
  { needsValues }: { needsValues: boolean },
): AsyncGenerator<SparseRow[]> {
  const window = new LineWindow(reader);
  for (let line = 1; !window.isLast;) {
    await window.advance(window.bytes.length, `line ${line} of ${origin}`);
    const { bytes } = window, rows: SparseRow[] = [];
    forEachLine(bytes, (start, end) => {
      const row = parseRow(
        bytes.subarray(start, end),
        line++,
        origin,
        needsValues,
      );
      if (row) rows.push(row);
    });
    yield rows;
  }
}
