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

/** Whether a key of the schema metadata describes a model or a summary. */
export function isOwnKey(key: string): boolean {
  return key.startsWith("dualmeans.");
}

/** The schema metadata that stays true. Labelled rows are no model or summary. */
export function keptMetadata(
  { metadata }: Pick<Frame, "metadata">,
  isLabelled = true,
): Map<string, string> {
  return new Map(
    [...metadata ?? []].filter(([key]) => !isLabelled || !isOwnKey(key)),
  );
}

/** Gives the columns of a frame of any format to a writer that needs types. */
export interface ColumnSource {
  /** In the order, and under the names, of the first frame. */
  of(frame: InputFrame): Promise<TypedColumn[]>;
}
