import type { Data, Field } from "../../base/deps/arrow.ts";
import type { Frame } from "../../base/types/frame.ts";
import type { InputFrame } from "../frames/input_frame.ts";

/** A frame of a format that gives its columns types. */
export interface TypedFrame extends InputFrame {
  /**
   * The fields as the file declares them, which `data` may give in a plainer
   * layout. Columns that a wrapper has added have none.
   */
  readonly fields: readonly (Field | null)[];
  data(column: number): Promise<Data>;
}

export type TypedColumn = readonly [field: Field, data: Data];

/** The schema metadata that stays true of labelled rows, which are no model. */
export function keptMetadata({ metadata }: Frame): Map<string, string> {
  return new Map(
    [...metadata ?? []].filter(([key]) => !key.startsWith("dualmeans.")),
  );
}

/** Gives the columns of a frame of any format to a writer that needs types. */
export interface ColumnSource {
  /** In the order, and under the names, of the first frame. */
  of(frame: InputFrame): Promise<TypedColumn[]>;
}
