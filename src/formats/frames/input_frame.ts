import type { Data } from "../../base/deps/arrow.ts";
import type { Frame } from "../../base/types/frame.ts";

/** Gives a column's value in a row: JSON data, a bigint, `Digits` or a `Map`. */
export type ColumnCells = (row: number) => unknown;

/** A frame whose values can also be had untouched, for writers to pass on. */
export interface InputFrame extends Frame {
  /** Lets the writer of the same format copy what was read. */
  readonly format: string;
  /** A column of a frame that has rows, one value at a time. */
  cells(column: number): ColumnCells | Promise<ColumnCells>;
  /** A column as Arrow, if the format gives its columns types. */
  data?(column: number): Promise<Data>;
}
