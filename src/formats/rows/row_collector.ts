// Gathers rows that arrive one at a time into frames.

import { DualmeansError } from "../../base/errors.ts";
import { checkLimit, subject } from "../../base/text/messages.ts";
import { MAX_COLUMNS } from "../frames/limits.ts";
import { isList, isVector } from "../text/cell_shapes.ts";
import { ColumnTypes, isFullSample } from "../text/column_types.ts";
import {
  findHeader,
  type HeaderOption,
  raggedRow,
} from "../text/find_header.ts";
import type { DecimalMark } from "../text/number_text.ts";
import { warnOfTotals } from "../text/totals_row.ts";
import { type RowFrame, rowFrame } from "./row_frame.ts";
import { Snapshots, textValues } from "./snapshot.ts";

/** The name of the one column that rows of bare numbers make. */
const VECTOR_COLUMN = "features";

/** After the sample, a frame ends at this many values. */
const FRAME_VALUES = 65_536;

export interface CollectorOptions {
  readonly origin: string;
  /** What a position counts. */
  readonly unit: "row" | "line";
  readonly header?: HeaderOption;
  readonly decimal?: DecimalMark;
  warn(message: string): void;
}

/** Objects name their cells, tables have a header, and vectors are one cell. */
type Shape = "object" | "table" | "vector";

function isBlank(cell: unknown): boolean {
  return typeof cell === "string" && cell.trim() === "";
}

export class RowCollector {
  readonly #options: CollectorOptions;
  readonly #types: ColumnTypes;
  readonly #keys = new Map<string, number>();
  readonly #snapshots = new Snapshots();
  #shape: Shape | undefined;
  #header: readonly string[] | undefined;
  #rows: unknown[][] = [];
  #positions: number[] = [];
  #lines: string[] = [];
  #lastRow: unknown[] = [];
  #lastPosition = 0;
  #values = 0;
  #isSampling = true;

  constructor(options: CollectorOptions) {
    this.#options = options;
    this.#types = new ColumnTypes(options);
  }

  /**
   * Takes the row at a position counted from 1, with the line it was parsed
   * from if any, and gives any full frame.
   */
  add(row: unknown, position: number, line?: string): RowFrame | null {
    this.#snapshots.values = 0;
    // What was parsed from a line has no other owner.
    const copy = (cell: unknown) => this.#snapshots.take(cell, !line);
    const cells = this.#cellsOf(row, position, copy);
    if (!cells) return null;
    if (line && this.#shape === "object") {
      this.#lines.push(line);
      this.#values += textValues(line);
    }
    this.#rows.push(this.#lastRow = cells);
    this.#positions.push(this.#lastPosition = position);
    this.#values += this.#snapshots.values;
    const isFull = this.#isSampling
      ? isFullSample(this.#rows.length, this.#values)
      : this.#values >= FRAME_VALUES;
    return isFull ? this.#flush() : null;
  }

  /** Gives the rows that are left when the input ends, if there are any. */
  finish(): RowFrame | null {
    const location = this.#locate(this.#lastPosition);
    warnOfTotals(this.#lastRow, location, this.#options.warn);
    return this.#flush();
  }

  #flush(): RowFrame | null {
    const names = this.#rows.length > 0 ? this.#names() : [];
    const rows = this.#rows;
    const positions = this.#positions;
    if (rows.length === 0) return null;
    this.#rows = [];
    this.#positions = [];
    this.#values = 0;
    const followsHeader = this.#isSampling && this.#shape === "table";
    this.#isSampling = false;
    const locate = (row: number) => this.#locate(positions[row]);
    if (this.#shape === "table") {
      rows.forEach((cells, row) => {
        const fits = cells.length >= names.length &&
          cells.slice(names.length).every(isBlank);
        if (!fits) throw raggedRow(locate(row), cells.length, names.length);
      });
    }
    const { origin } = this.#options;
    const frame = rowFrame(
      origin,
      names,
      rows,
      this.#types,
      locate,
      followsHeader,
    );
    const lines = this.#lines.splice(0);
    return lines.length > 0 ? { ...frame, lines } : frame;
  }

  #locate(position: number): string {
    return `${this.#options.unit} ${position} of ${this.#options.origin}`;
  }

  #names(): readonly string[] {
    if (this.#shape === "vector") return [VECTOR_COLUMN];
    if (this.#shape === "object") {
      // Keys that come from a CSV header keep its padding and byte-order mark.
      return [...this.#keys.keys()].map((key) => key.trim());
    }
    if (!this.#header) {
      const { names, skip } = findHeader(
        this.#rows.map((cells, i) => ({ cells, line: this.#positions[i] })),
        { ...this.#options, locate: (line) => this.#locate(line) },
      );
      this.#header = names;
      this.#rows.splice(0, skip);
      this.#positions.splice(0, skip);
    }
    return this.#header;
  }

  /** The row's cells in column order, or null for a blank row of text. */
  #cellsOf(
    row: unknown,
    position: number,
    copy: (cell: unknown) => unknown,
  ): unknown[] | null {
    if (typeof row !== "object" || row === null) {
      this.#refuse(position, `is ${row === null ? row : `a ${typeof row}`}`);
    }
    const isArray = isList(row);
    this.#shape ??= !isArray ? "object" : this.#shapeOfList(row);
    if (isArray === (this.#shape === "object")) {
      this.#refuse(position, "is not of the same kind as the first");
    }
    if (this.#shape === "vector") return [copy(row)];
    const cells = isArray ? Array.from(row, copy) : this.#byKey(row, copy);
    if (cells.length > MAX_COLUMNS) {
      const what = `the number of columns in ${this.#locate(position)}`;
      checkLimit(what, cells.length, MAX_COLUMNS, "drop unused columns");
    }
    // An object this small is a row with a missing value, not a blank line.
    const mayBeBlank = isArray || Object.keys(row).length > 1;
    return mayBeBlank && cells.every(isBlank) ? null : cells;
  }

  #shapeOfList(row: ArrayLike<unknown>): Shape {
    const isAllNull = row.length > 0 && Array.from(row).every((x) => x == null);
    const isBare = isVector(row) || isAllNull;
    return isBare && this.#options.header === undefined ? "vector" : "table";
  }

  #byKey(row: object, copy: (cell: unknown) => unknown): unknown[] {
    const cells: unknown[] = [];
    for (const key of Object.keys(row)) {
      let column = this.#keys.get(key);
      if (column === undefined) this.#keys.set(key, column = this.#keys.size);
      cells[column] = copy((row as Record<string, unknown>)[key]);
    }
    return cells;
  }

  #refuse(position: number, fault: string): never {
    throw new DualmeansError(
      this.#options.unit === "line" ? "MALFORMED_INPUT" : "INVALID_SOURCE",
      `${subject(this.#locate(position))} ${fault}. Make every row an array ` +
        "such as [1, 2], or every row an object such as {x: 1}.",
    );
  }
}
