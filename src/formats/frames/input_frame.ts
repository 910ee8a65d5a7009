import type { Data } from "../../base/deps/arrow.ts";
import type { Frame } from "../../base/types/frame.ts";

export type { ColumnCells } from "../../base/types/frame.ts";

/** A frame of a file, whose values writers pass on. */
export interface InputFrame extends Frame {
  /** Lets the writer of the same format copy what was read. */
  readonly format: string;
  /** A column as Arrow, if the format gives its columns types. */
  data?(column: number): Promise<Data>;
}
