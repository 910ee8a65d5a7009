// Gives types to the columns of CSV, JSON and plain rows, from a sample.

import { option, quote } from "../../base/text/messages.ts";
import type { Column } from "../../base/types/frame.ts";
import {
  MIN_SAMPLE_ROWS,
  SAMPLE_CELLS,
  SAMPLE_ROWS,
} from "../frames/limits.ts";
import { NumberParser } from "./number_parser.ts";
import {
  type DecimalMark,
  MISSING,
  type Reading,
  readNumberText,
} from "./number_text.ts";

const NUMBER_WITH_UNIT = /^[+-]?\d[\d.,]* ?[\p{L}°][\p{L}\/²³]{0,5}$/u;

/** Whether this many leading rows and cells make a full sample. */
export function isFullSample(rows: number, cells: number): boolean {
  return rows >= SAMPLE_ROWS ||
    (cells >= SAMPLE_CELLS && rows >= MIN_SAMPLE_ROWS);
}

/** Whether the value is an array or a typed array. */
export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) ||
    (ArrayBuffer.isView(value) && "length" in value);
}

/** Whether the value is a list of numbers and nulls, with at least one number. */
export function isVector(value: unknown): value is ArrayLike<unknown> {
  if (!Array.isArray(value)) return isList(value);
  const present = value.filter((element) => element != null);
  return present.length > 0 &&
    present.every((x) => typeof x === "number" || typeof x === "bigint");
}

/** Reads a cell of any type as `readNumberText` reads a string. */
export function readCell(cell: unknown): Reading | null {
  if (typeof cell === "string") return readNumberText(cell);
  if (cell == null || Number.isNaN(cell)) return MISSING;
  if (typeof cell !== "number" && typeof cell !== "bigint") return null;
  return { ".": Number(cell), ",": Number(cell), unit: "" };
}

interface Survey {
  readonly column: Column;
  /** The mark of the first cell that only one mark can read. */
  readonly mark: DecimalMark | null;
  readonly unit: string;
}

function doubtAbout(numbers: number, words: unknown[]): string | undefined {
  const [first] = words;
  const example = typeof first === "object"
    ? "an object"
    : quote(String(first));
  const withUnit = words.filter((word) =>
    typeof word === "string" && NUMBER_WITH_UNIT.test(word.trim())
  );
  if (withUnit.length * 2 > words.length) {
    return `its values, such as ${example}, carry a unit; remove that to use it`;
  }
  if (numbers === 0) return undefined;
  return `it holds some numbers, but mostly text such as ${example}; ` +
    `name it in ${option("columns")} to find the first`;
}

function survey(name: string, cells: readonly unknown[]): Survey {
  const numbers: Reading[] = [];
  const words: unknown[] = [];
  let vectors = 0;
  for (const cell of cells) {
    const reading = readCell(cell);
    if (reading === MISSING) continue;
    if (reading) numbers.push(reading);
    else if (isVector(cell)) vectors++;
    else words.push(cell);
  }
  let column: Column;
  if (vectors > 0 && vectors >= numbers.length + words.length) {
    column = { name, kind: "vector", type: "a list of numbers" };
  } else if (numbers.length > 0 && numbers.length >= words.length) {
    column = { name, kind: "number", type: "a number" };
  } else if (words.length > 0) {
    const doubt = doubtAbout(numbers.length, words);
    column = { name, kind: "text", type: "text", doubt };
  } else {
    column = { name, kind: "empty", type: "empty" };
  }
  const telling = numbers.find((n) => n["."] === null || n[","] === null);
  return {
    column,
    mark: telling ? (telling["."] === null ? "," : ".") : null,
    unit: numbers.find((n) => n["."] !== 0)?.unit ?? "",
  };
}

/** What is known of an input's number format before its cells are seen. */
export interface NumberFormat {
  readonly decimal?: DecimalMark;
  /** Set for semicolon files, where `1.234` is often a whole number. */
  readonly distrustsPoint?: boolean;
}

/** The columns of one untyped input, each with a parser for its cells. */
export class ColumnTypes {
  columns: readonly Column[] = [];
  readonly parsers: NumberParser[] = [];
  readonly #format: NumberFormat;
  /** The mark that all numeric columns of the sample agree on. */
  #sharedMark: DecimalMark | null = null;

  constructor(format: NumberFormat) {
    this.#format = format;
  }

  /** The decimal mark of the whole input, if it is given or was agreed on. */
  get decimal(): DecimalMark | null {
    return this.#format.decimal ?? this.#sharedMark;
  }

  /**
   * Types the columns that are new or were empty so far, from the cells of the
   * next frame, so that numbers which start late are never overlooked.
   */
  update(
    names: readonly string[],
    cellsOf: (column: number) => readonly unknown[],
  ): void {
    const found = new Map<number, Survey>();
    names.forEach((name, i) => {
      const known = this.columns.at(i);
      if (known && known.kind !== "empty") return;
      const result = survey(name, cellsOf(i));
      if (!known || result.column.kind !== "empty") found.set(i, result);
    });
    if (found.size === 0) return;
    if (this.columns.length === 0) {
      const marks = new Set<DecimalMark>();
      for (const { column, mark } of found.values()) {
        if (mark && column.kind === "number") marks.add(mark);
      }
      if (marks.size === 1) [this.#sharedMark] = marks;
    }
    const { decimal, distrustsPoint } = this.#format;
    const columns = [...this.columns];
    for (const [i, { column, mark, unit }] of found) {
      columns[i] = column;
      const known = decimal ?? mark ?? this.#sharedMark;
      this.parsers[i] = new NumberParser(known, unit, !distrustsPoint);
    }
    this.columns = columns;
  }
}
