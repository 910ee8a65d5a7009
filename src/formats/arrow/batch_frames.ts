import { DualmeansError } from "../../base/errors.ts";
import { type Column, type Frame, locateRows } from "../../base/types/frame.ts";
import { schemaWatcher } from "./columns.ts";
import { arrowNumbers } from "./numbers.ts";
import { type BatchShape, isBatch, type SchemaShape } from "./shapes.ts";

/** Returns a function that views each batch of one stream as a frame. */
export function batchFramer(origin: string): (batch: BatchShape) => Frame {
  const columnsOf = schemaWatcher();
  let schema: SchemaShape | undefined;
  let known: readonly Column[] | undefined;
  let rowsBefore = 0;
  return (batch) => {
    const locate = locateRows(origin, rowsBefore);
    const rows = batch.numRows;
    // An empty batch often has placeholder types, and no value to misread.
    if (rows > 0 && batch.schema !== schema) {
      known = columnsOf(batch.schema, locate(0));
      schema = batch.schema;
    }
    const columns = known ?? [];
    rowsBefore += rows;
    const numbers = (i: number, width: number) => {
      const place = { name: columns[i].name, locate };
      return arrowNumbers(batch.data.children[i], rows, width, place);
    };
    const { metadata } = batch.schema;
    return { origin, columns, rows, metadata, locate, numbers };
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
      "Cannot read the stream as it holds something other than record " +
        "batches: pass a table's batches, or pipe rows through rowsToBatches()",
    );
  };
}
