// Makes a frame of Arrow columns, whether a caller or a file gave them.

import { type Column, type Frame, locateRows } from "../../base/types/frame.ts";
import type { Place } from "../frames/vectors.ts";
import type { ArrowColumn } from "./arrow_column.ts";
import { refuse } from "./numbers.ts";
import type { DataShape, SchemaShape } from "./shapes.ts";

/** What the first values showed of a column holds for its later frames too. */
const inspected = new WeakMap<Column, ArrowColumn>();

/** A run of rows, as Arrow. */
export interface ArrowRows {
  readonly origin: string;
  readonly schema: SchemaShape;
  /** From `schemaColumns` or a `schemaWatcher`, once for all frames. */
  readonly columns: readonly Column[];
  readonly rows: number;
  readonly rowsBefore: number;
  /** Decodes a top-level field. It may be asked for more than once. */
  data(column: number): DataShape | Promise<DataShape>;
}

/** All of a frame but its `cells`, which need apache-arrow's own classes. */
export function arrowFrame(
  { origin, schema, columns, rows, rowsBefore, data }: ArrowRows,
): Omit<Frame, "cells"> {
  const locate = locateRows(origin, rowsBefore);
  const dataAt = async (position: number, place: Place): Promise<DataShape> => {
    const values = await data(position);
    return values.length < rows ? refuse(place, "it is too short") : values;
  };
  return {
    origin,
    columns,
    rows,
    metadata: schema.metadata,
    locate,
    async numbers(position, width, part) {
      const column = columns[position] as ArrowColumn;
      const whole = inspected.get(column) ?? column;
      const { name, read } = part === undefined ? whole : whole.parts![part];
      const place = { name, locate };
      return read(await dataAt(position, place), rows, width, place);
    },
    async inspect(position) {
      const column = columns[position] as ArrowColumn;
      const known = inspected.get(column);
      if (known && !known.isUnseen) return known;
      const place = { name: column.name, locate };
      const values = await dataAt(position, place);
      const see = (it: ArrowColumn) => it.see?.(values, rows, place) ?? it;
      const parts = column.parts?.map(see)
        .flatMap((part) => [part, ...part.parts ?? []]);
      const whole = parts ? { ...column, parts } : see(column);
      const seen = { ...whole, isIndex: column.isIndex };
      inspected.set(column, seen);
      return seen;
    },
  };
}
