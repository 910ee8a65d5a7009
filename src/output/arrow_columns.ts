// Builds Arrow columns and batches around existing arrays.

import {
  type Data,
  Field,
  FixedSizeList,
  Float64,
  makeData,
  RecordBatch,
  Schema,
  Struct,
} from "../deps/arrow.ts";

/** A float64 column, in which NaN is null. */
export function floatColumn(data: Float64Array): Data<Float64> {
  const { length } = data;
  const nullBitmap = new Uint8Array(Math.ceil(length / 64) * 8);
  let nullCount = 0;
  for (let i = 0; i < length; i++) {
    if (Number.isNaN(data[i])) nullCount++;
    else nullBitmap[i >>> 3] |= 1 << (i & 7);
  }
  return makeData({ type: new Float64(), length, data, nullBitmap, nullCount });
}

/** A column of float64 vectors, from `[rows, width]` values. */
export function vectorColumn(values: Float64Array, width: number): Data {
  const child = floatColumn(values);
  const type = new FixedSizeList(width, new Field("item", child.type, true));
  return makeData({ type, length: values.length / width, nullCount: 0, child });
}

/** A batch of equally long columns with different names. */
export function batchOf(
  columns: readonly (readonly [name: string, data: Data])[],
  metadata?: Map<string, string>,
): RecordBatch {
  const fields = columns.map(([name, { type }]) => new Field(name, type, true));
  const children = columns.map(([, data]) => data);
  const length = children.at(0)?.length ?? 0;
  return new RecordBatch(
    new Schema(fields, metadata),
    makeData({ type: new Struct(fields), length, nullCount: 0, children }),
  );
}
