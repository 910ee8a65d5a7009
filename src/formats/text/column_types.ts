// Gives types to the columns of CSV, JSON and plain rows, from a sample.

import {
  MIN_SAMPLE_ROWS,
  SAMPLE_CELLS,
  SAMPLE_ROWS,
} from "../frames/limits.ts";
import { NumberParser } from "./number_parser.ts";
import type { DecimalMark } from "./number_text.ts";
import { type CellColumn, type Survey, survey } from "./survey.ts";

/** Whether this many leading rows and cells make a full sample. */
export function isFullSample(rows: number, cells: number): boolean {
  return rows >= SAMPLE_ROWS ||
    (cells >= SAMPLE_CELLS && rows >= MIN_SAMPLE_ROWS);
}

/** What is known of an input's number format before its cells are seen. */
export interface NumberFormat {
  readonly decimal?: DecimalMark;
  /** Set for semicolon files, where `1.234` is often a whole number. */
  readonly distrustsPoint?: boolean;
}

/** The columns of one untyped input, each with a parser for its cells. */
export class ColumnTypes {
  columns: readonly CellColumn[] = [];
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
      const result = survey(name, cellsOf(i), this.#format);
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
