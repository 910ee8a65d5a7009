// What every format is read into, before any column is chosen.

import type { NumberArray } from "./chunk.ts";

/**
 * What a column holds. `text` and `empty` are parsed as numbers if asked for,
 * a `boolean` gives 0 and 1, and `other` never yields numbers.
 */
export type ColumnKind =
  | "number"
  | "vector"
  | "boolean"
  | "text"
  | "empty"
  | "other";

/** One column of an input, used or not. */
export interface Column {
  /** As in the input, so possibly blank or repeated. */
  readonly name: string;
  readonly kind: ColumnKind;
  /** The type in the format's own words, for messages. */
  readonly type: string;
  readonly fitsFloat32?: boolean;
  /** Whether the file marks it as the row index of a data frame. */
  readonly isIndex?: boolean;
  /** Why leaving this column out might surprise the user. */
  readonly doubt?: string;
  /**
   * Keeps numbers out of the default features. They count only when `named`,
   * or also as a `fallback` when nothing else is numeric.
   */
  readonly standby?: "named" | "fallback";
  /** Whether it has no name and starts with distinct integers, as keys do. */
  readonly isSerial?: boolean;
  /** The value of every row, for a column such as a Hive partition. */
  readonly value?: number | bigint | string | null;
  /** Set for text that `Frame.inspect` can say more about. */
  readonly isUnseen?: boolean;
  /**
   * What can be read from within it, under full names such as `pos.x` or
   * `longitude`. Writers pass on the whole, and a real column's name wins.
   */
  readonly parts?: readonly Column[];
}

/** Gives a column's value in a row: JSON data, a bigint, `Digits` or a `Map`. */
export type ColumnCells = (row: number) => unknown;

/** Whether the values are numbers as they stand, so a writer may write them so. */
export function holdsPlainNumbers({ kind, standby }: Column): boolean {
  return (kind === "number" || kind === "vector") && !standby;
}

/**
 * A run of rows with all their columns, borrowed until the next frame is
 * requested. A column is decoded only when it is asked for. An input that has
 * columns but no rows gives one empty frame.
 */
export interface Frame {
  /** The input's name, for messages. */
  readonly origin: string;
  /** The same array in every frame, for as long as nothing in it changes. */
  readonly columns: readonly Column[];
  readonly rows: number;
  /** The share of its file's rows that ends with it, if the format tells. */
  readonly share?: number;
  /** The schema metadata of Arrow input. */
  readonly metadata?: ReadonlyMap<string, string>;
  /**
   * Decodes a column to `[rows, width]` values, with NaN for missing ones.
   * A `width` of 0 stands for the length of the first vector, and gives an
   * empty array if all are null. Scalar columns ignore it. `part` is a
   * position among the column's `parts`.
   */
  numbers(
    column: number,
    width: number,
    part?: number,
  ): NumberArray | Promise<NumberArray>;
  /** A column of a frame that has rows, one value at a time. */
  cells(column: number): ColumnCells | Promise<ColumnCells>;
  /** Describes a column that is unseen, or has such parts, by its values. */
  inspect?(column: number): Promise<Column>;
  /** Names a row for a message. It stays usable after the frame has expired. */
  locate(row: number): string;
}

/** What a reader needs from whoever consumes its frames. */
export interface ReadContext {
  readonly signal: AbortSignal;
  /** What will be asked for, as some inputs name their columns by that. */
  readonly columns?: readonly string[];
  warn(message: string): void;
}

/** Locates the rows of a frame that follows `rowsBefore` others. */
export function locateRows(
  origin: string,
  rowsBefore: number,
): Frame["locate"] {
  return (row) => `row ${rowsBefore + row + 1} of ${origin}`;
}
