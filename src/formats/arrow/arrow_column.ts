import type { NumberArray } from "../../base/types/chunk.ts";
import type { Column } from "../../base/types/frame.ts";
import type { Place } from "../frames/vectors.ts";
import type { DataShape } from "./shapes.ts";

/** Implements `Frame.numbers`, from the data of a top-level field. */
export type Read = (
  data: DataShape,
  rows: number,
  width: number,
  place: Place,
) => NumberArray;

/** A column or a part that knows how its values are read. */
export interface ArrowColumn extends Column {
  readonly parts?: readonly ArrowColumn[];
  readonly read: Read;
  /** Describes an unseen column by its values. */
  see?(data: DataShape, rows: number, place: Place): ArrowColumn;
}

/**
 * A field and its own parts, as parts of the column that `reach` finds it in.
 * Of these, only vectors count without being named.
 */
export function asParts(
  { parts = [], ...field }: ArrowColumn,
  reach: (data: DataShape, place: Place) => DataShape,
): ArrowColumn[] {
  const within = (column: ArrowColumn): ArrowColumn => ({
    ...column,
    standby: column.kind === "vector" ? column.standby ?? "fallback" : "named",
    parts: column.parts?.map(within),
    read: (data, rows, width, place) =>
      column.read(reach(data, place), rows, width, place),
    see: column.see &&
      ((data, rows, place) =>
        within(column.see!(reach(data, place), rows, place))),
  });
  return [field, ...parts].map(within);
}
