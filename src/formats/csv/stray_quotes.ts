// Two stray quotes make one valid field of all the rows between them. Only what
// lies between can show that, by looking like the other rows of the table.

import { DualmeansError } from "../../base/errors.ts";
import type { Column } from "../../base/types/frame.ts";
import { readNumberText } from "../text/number_text.ts";
import { SPACE, TAB } from "./line_spans.ts";
import type { Records } from "./records.ts";

/** A quoted field that seems to hold rows. */
interface Swallowed {
  /** The line on which its record starts. */
  readonly line: number;
  /** False if text of several lines could look so by chance. */
  readonly isCertain: boolean;
}

/** Judges the lines of a field of the column at `position`. */
function judge(
  lines: readonly string[][],
  position: number,
  columns: readonly Column[],
): "certain" | "likely" | null {
  let numbers = 0;
  const fits = lines.map((cells, i) => {
    const from = i === 0 ? position : 0;
    const to = i === lines.length - 1 ? position + 1 : columns.length;
    return cells.length === to - from && cells.every((cell, at) => {
      const { kind } = columns[from + at];
      if (kind !== "number" && kind !== "vector") return true;
      numbers++;
      return kind === "number" ? readNumberText(cell) : /^\s*[[({]/.test(cell);
    });
  });
  if (numbers === 0) return null;
  if (fits.every(Boolean)) return numbers > 1 ? "certain" : "likely";
  const inner = fits.slice(1, -1);
  return inner.filter(Boolean).length * 2 > inner.length ? "likely" : null;
}

/** The field of these records that most surely holds rows, if any seems to. */
function findSwallowed(
  records: Records,
  columns: readonly Column[],
): Swallowed | undefined {
  const { delimiter } = records;
  const split = (line: string): string[] =>
    delimiter === SPACE
      ? line.trimEnd().split(/ +/)
      : line.split(String.fromCharCode(delimiter));
  let likely: Swallowed | undefined;
  for (const record of records.spanning) {
    const width = Math.min(columns.length, records.width(record));
    for (let position = 0; position < width; position++) {
      if (columns[position].kind === "vector") continue;
      const lines = records.text(record, position).split(/[\r\n]+/);
      if (lines.length === 1) continue;
      const verdict = judge(lines.map(split), position, columns);
      const line = records.lines[record];
      if (verdict === "certain") return { line, isCertain: true };
      if (verdict) likely ??= { line, isCertain: false };
    }
  }
  return likely;
}

/** Programs that write tabs or spaces between fields often quote nothing. */
export function mayHaveLooseQuotes(delimiter: number): boolean {
  return delimiter === TAB || delimiter === SPACE;
}

/** Scans the windows of one file, and lets no quote hide rows in silence. */
export class QuoteGuard {
  readonly #records: Records;
  readonly #locate: (line: number) => string;
  readonly #warn: (message: string) => void;
  #hasWarned = false;

  constructor(
    records: Records,
    locate: (line: number) => string,
    warn: (message: string) => void,
  ) {
    this.#records = records;
    this.#locate = locate;
    this.#warn = warn;
  }

  /** As `Records.scan`. A quote that is still open may wait for more bytes. */
  scan(
    bytes: Uint8Array,
    line: number,
    isLast: boolean,
    mayWait: boolean,
  ): void {
    const records = this.#records;
    try {
      records.scan(bytes, line, isLast);
      if (records.used > 0 || bytes.length === 0 || mayWait) return;
      if (!this.#loosen(line)) return;
    } catch (error) {
      const isQuote = error instanceof DualmeansError &&
        error.code === "MALFORMED_INPUT";
      if (!isQuote || !this.#loosen(records.nextLine)) throw error;
    }
    records.scan(bytes, line, isLast);
  }

  /** Gives false if the window has to be scanned again. */
  accepts(columns: readonly Column[]): boolean {
    const found = findSwallowed(this.#records, columns);
    if (!found) return true;
    if (found.isCertain && this.#loosen(found.line)) return false;
    const message = `A quote in ${this.#locate(found.line)} encloses lines ` +
      "that look like rows of the table. If it is a stray one, remove it, or " +
      'quote its field and write it as "".';
    if (found.isCertain) throw new DualmeansError("MALFORMED_INPUT", message);
    if (!this.#hasWarned) this.#warn(message);
    return this.#hasWarned = true;
  }

  #loosen(line: number): boolean {
    const records = this.#records;
    if (records.hasLooseQuotes || !mayHaveLooseQuotes(records.delimiter)) {
      return false;
    }
    this.#warn(
      `A quote in ${this.#locate(line)} is not closed on its line, so it and ` +
        "others like it are read as ordinary characters. If it is meant to " +
        "enclose several lines, close it where its field ends.",
    );
    return records.hasLooseQuotes = true;
  }
}
