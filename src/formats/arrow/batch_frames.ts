import { DualmeansError } from "../../base/errors.ts";
import {
  type Column,
  type ColumnCells,
  type Frame,
  locateRows,
} from "../../base/types/frame.ts";
import { arrowFrame } from "./arrow_frame.ts";
import { schemaWatcher } from "./columns.ts";
import { type BatchShape, isBatch, type SchemaShape } from "./shapes.ts";

/** The cells of a caller's batch, which may be of any version of apache-arrow. */
async function batchCells(
  batch: BatchShape,
  column: number,
): Promise<ColumnCells> {
  const { arrowCells } = await import("./arrow_cells.ts");
  const { extendBatch } = await import("./extend_batch.ts");
  const others = new Set(batch.schema.fields.keys());
  others.delete(column);
  return arrowCells(extendBatch(batch, [], others).data.children[0]);
}

/** Returns a function that views each batch of one stream as a frame. */
export function batchFramer(origin: string): (batch: BatchShape) => Frame {
  const columnsOf = schemaWatcher();
  let schema: SchemaShape | undefined;
  let known: readonly Column[] | undefined;
  let rowsBefore = 0;
  return (batch) => {
    const rows = batch.numRows;
    // An empty batch often has placeholder types, and no value to misread.
    if (rows > 0 && batch.schema !== schema) {
      known = columnsOf(batch.schema, locateRows(origin, rowsBefore)(0));
      schema = batch.schema;
    }
    const frame = arrowFrame({
      origin,
      schema: batch.schema,
      columns: known ?? [],
      rows,
      rowsBefore,
      data: (column) => batch.data.children[column],
    });
    rowsBefore += rows;
    return { ...frame, cells: (column) => batchCells(batch, column) };
  };
}

/** As `batchFramer`, for a transform that may have been handed anything. */
export function batchReader(): (
  item: unknown,
) => { batch: BatchShape; frame: Frame } {
  const frameOf = batchFramer("the input");
  return (batch) => {
    if (isBatch(batch)) return { batch, frame: frameOf(batch) };
    throw new DualmeansError(
      "INVALID_SOURCE",
      "The stream holds something other than record batches. Pipe rows " +
        "through rowsToBatches(), or pass bytes to readBatches().",
    );
  };
}
