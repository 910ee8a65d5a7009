// Makes a frame of Arrow columns, whether a caller or a file gave them.

import { type Column, type Frame, locateRows } from "../../base/types/frame.ts";
import { arrowNumbers } from "./numbers.ts";
import type { DataShape, SchemaShape } from "./shapes.ts";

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
  return {
    origin,
    columns,
    rows,
    metadata: schema.metadata,
    locate,
    async numbers(column, width) {
      const place = { name: columns[column].name, locate };
      return arrowNumbers(await data(column), rows, width, place);
    },
  };
}
