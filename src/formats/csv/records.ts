// Splits CSV bytes into records and fields without making a string of any.
// The fast parsers on npm join a short row to the next one in silence, and keep
// no line numbers.

import { DualmeansError } from "../../base/errors.ts";
import { checkLimit } from "../../base/text/messages.ts";
import { decodeText } from "../bytes/encodings.ts";
import { CR, LF } from "../bytes/line_window.ts";
import { MAX_COLUMNS } from "../frames/limits.ts";
import { bracketEnd, isClosedOnLine, QUOTE, SPACE, TAB } from "./line_spans.ts";

export { QUOTE, SPACE, TAB };

/** The delimiter of a file with one column: a byte that ends the line anyway. */
export const NO_DELIMITER = LF;

/** Longer text is decoded faster than it is built by character. */
const SHORT_TEXT_BYTES = 24;

function badQuote(location: string): DualmeansError {
  return new DualmeansError(
    "MALFORMED_INPUT",
    `A quote opens in ${location} and is not closed where a field ` +
      'ends. Close it, and write a quote within quotes as "".',
  );
}

/** The records of one window of text, without the blank ones. */
export class Records {
  bytes: Uint8Array = new Uint8Array(0);
  /** Per record: the position before its first field, then each field's end. */
  bounds = new Int32Array(0);
  /** Where each record starts in `bounds`, and where the last one ends. */
  firsts: number[] = [0];
  /** The line on which each record starts. Each scan makes a new array. */
  lines: number[] = [];
  /** The records that take more than one line. */
  spanning: number[] = [];
  /** Whether a quote that is not closed on its line is an ordinary character. */
  hasLooseQuotes = false;
  /** Whether a field that opens a bracket runs on to where that closes. */
  keepsBrackets = false;
  /** How many bytes the whole records took. */
  used = 0;
  /** The line that follows them. */
  nextLine = 1;
  readonly delimiter: number;
  readonly #locate: (line: number) => string;

  constructor(delimiter: number, locate: (line: number) => string) {
    this.delimiter = delimiter;
    this.#locate = locate;
  }

  get length(): number {
    return this.lines.length;
  }

  /** Scans up to `most` records of bytes that end with a line end. */
  scan(bytes: Uint8Array, line: number, isLast: boolean, most = Infinity) {
    this.bytes = bytes;
    this.firsts = [0];
    this.lines = [];
    this.spanning = [];
    this.used = 0;
    this.nextLine = line;
    while (this.used < bytes.length && this.lines.length < most) {
      if (this.#scanPlainRecord() || this.#scanRecord()) continue;
      if (isLast) throw badQuote(this.#locate(this.nextLine));
      break;
    }
  }

  /** The number of fields in a record. */
  width(record: number): number {
    return this.firsts[record + 1] - this.firsts[record] - 1;
  }

  /** A field's text, without its quotes and the padding around them. */
  text(record: number, field: number): string {
    const { bytes } = this;
    const at = this.firsts[record] + field;
    const [start, end] = [this.bounds[at] + 1, this.bounds[at + 1]];
    let text = "";
    for (let i = start; i < end; i++) {
      if (bytes[i] > 127 || end - start > SHORT_TEXT_BYTES) {
        text = decodeText(bytes.subarray(start, end));
        break;
      }
      text += String.fromCharCode(bytes[i]);
    }
    const quoted = text.includes('"') && /^[ \t]*"(.*)"[ \t]*$/s.exec(text);
    return quoted ? quoted[1].replaceAll('""', '"') : text;
  }

  /** The first `width` fields of a record, as they were written. */
  line(record: number, width: number): string {
    const at = this.firsts[record], { bytes, bounds } = this;
    return decodeText(bytes.subarray(bounds[at] + 1, bounds[at + width]));
  }

  /** The text of all of a record's fields. */
  texts(record: number): string[] {
    const length = this.width(record);
    return Array.from({ length }, (_, field) => this.text(record, field));
  }

  /**
   * Takes the next record if it has no quote. Fields of uneven length defeat
   * branch prediction, so this counts delimiters without a branch.
   */
  #scanPlainRecord(): boolean {
    const { bytes, bounds, delimiter } = this;
    if (delimiter === SPACE || this.keepsBrackets) return false;
    let count = this.firsts[this.lines.length];
    let end = this.used;
    bounds[count++] = end - 1;
    for (; count < bounds.length; end++) {
      const byte = bytes[end];
      bounds[count] = end;
      if (byte <= QUOTE) {
        if (byte === QUOTE) break;
        if (byte === LF || byte === CR) return this.#take(count + 1, 0);
      }
      count += +(byte === delimiter);
    }
    return false;
  }

  /** Takes the next record, or gives false if the bytes end within quotes. */
  #scanRecord(): boolean {
    const { bytes, delimiter, keepsBrackets, hasLooseQuotes } = this;
    const first = this.firsts[this.lines.length];
    let bounds = this.bounds;
    let count = first;
    let breaks = 0;
    let end = this.used - 1;
    let byte: number;
    do {
      if (count + 2 > bounds.length) bounds = this.#growBounds(count - first);
      bounds[count++] = end;
      byte = bytes[++end];
      while (byte === SPACE || (byte === TAB && delimiter !== TAB)) {
        byte = bytes[++end];
      }
      let closed = -1;
      const breaksBefore = breaks;
      if (keepsBrackets) byte = bytes[end = bracketEnd(bytes, end)];
      if (
        byte === QUOTE &&
        (!hasLooseQuotes || isClosedOnLine(bytes, end, delimiter))
      ) {
        do {
          while ((byte = bytes[++end]) !== QUOTE) {
            if (byte > CR) continue;
            if (end >= bytes.length) return false;
            if (byte === LF || (byte === CR && bytes[end + 1] !== LF)) breaks++;
          }
        } while ((byte = bytes[++end]) === QUOTE);
        closed = end;
      }
      while (
        byte !== delimiter && (byte > CR || (byte !== LF && byte !== CR))
      ) {
        byte = bytes[++end];
      }
      // A stray quote would otherwise swallow every row up to the next one.
      if (breaks > breaksBefore && !this.#isPadding(closed, end)) {
        throw badQuote(this.#locate(this.nextLine + breaksBefore));
      }
    } while (byte !== LF && byte !== CR);
    bounds[count++] = end;
    return this.#take(count, breaks);
  }

  /** Ends a record whose bounds reach up to `count`, and that has line `breaks`. */
  #take(count: number, breaks: number): true {
    const { bytes } = this, end = this.bounds[count - 1];
    const fields = count - this.firsts[this.lines.length] - 1;
    if (fields > MAX_COLUMNS) this.#checkWidth(fields);
    if (!this.#isBlank(this.used, end, fields)) {
      if (breaks > 0) this.spanning.push(this.lines.length);
      this.firsts.push(count);
      this.lines.push(this.nextLine);
    }
    this.used = bytes[end] === CR && bytes[end + 1] === LF ? end + 2 : end + 1;
    this.nextLine += breaks + 1;
    return true;
  }

  #isPadding(start: number, end: number): boolean {
    return this.bytes.subarray(start, end).every((byte) => byte <= SPACE);
  }

  #isBlank(start: number, end: number, fields: number): boolean {
    for (let i = start; i < end; i++) {
      const byte = this.bytes[i];
      if (byte <= SPACE || byte === this.delimiter) continue;
      // A lone "" is how a file with one column writes a missing value.
      if (byte !== QUOTE || fields === 1) return false;
    }
    return true;
  }

  #checkWidth(fields: number): void {
    const what = `the number of fields in ${this.#locate(this.nextLine)}`;
    checkLimit(
      what,
      fields,
      MAX_COLUMNS,
      "drop unused columns, and write one row per line",
    );
  }

  #growBounds(fields: number): Int32Array<ArrayBuffer> {
    this.#checkWidth(fields);
    const larger = new Int32Array(Math.max(1024, this.bounds.length * 2));
    larger.set(this.bounds);
    return this.bounds = larger;
  }
}
