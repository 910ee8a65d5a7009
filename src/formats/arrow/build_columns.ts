// Builds Arrow columns and batches around existing arrays.

import {
  type Data,
  Field,
  FixedSizeList,
  Float64,
  Int64,
  makeData,
  RecordBatch,
  Schema,
  Struct,
} from "../../base/deps/arrow.ts";

/** The part of a column that tells its null rows. */
export function validity(length: number, isValid: (row: number) => boolean) {
  const nullBitmap = new Uint8Array(Math.ceil(length / 64) * 8);
  let nullCount = 0;
  for (let i = 0; i < length; i++) {
    if (isValid(i)) nullBitmap[i >>> 3] |= 1 << (i & 7);
    else nullCount++;
  }
  return { length, nullBitmap, nullCount };
}

/** A float64 column, in which NaN is null. */
export function floatColumn(data: Float64Array): Data<Float64> {
  const nulls = validity(data.length, (row) => !Number.isNaN(data[row]));
  return makeData({ type: new Float64(), data, ...nulls });
}

/** An int64 column of whole numbers. */
export function countColumn(counts: Iterable<number>): Data {
  const data = BigInt64Array.from(counts, (count) => BigInt(count));
  return makeData({ type: new Int64(), data });
}

/** A column of float64 vectors, from `[rows, width]` values. */
export function vectorColumn(
  values: Float64Array,
  width: number,
  isValid: (row: number) => boolean = () => true,
): Data {
  const child = floatColumn(values);
  const type = new FixedSizeList(width, new Field("item", child.type, true));
  return makeData({ type, child, ...validity(values.length / width, isValid) });
}

/** A batch of equally long columns, each of which has a name or a whole field. */
export function batchOf(
  columns: readonly (readonly [field: string | Field, data: Data])[],
  metadata?: Map<string, string>,
): RecordBatch {
  const fields = columns.map(([field, { type }]) =>
    typeof field === "string" ? new Field(field, type, true) : field
  );
  const children = columns.map(([, data]) => data);
  const length = children.at(0)?.length ?? 0;
  const type = new Struct(fields);
  // The constructor merges fields of one name, in quadratic time.
  return Object.assign(new RecordBatch(new Schema([]), undefined), {
    schema: new Schema(fields, metadata),
    data: makeData({ type, length, nullCount: 0, children }),
  });
}
