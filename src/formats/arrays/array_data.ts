// Views plain arrays as Arrow columns of the same type.

import {
  arrow,
  type Data,
  type DataType,
  Field,
  FixedSizeList,
  makeData,
} from "../../base/deps/arrow.ts";
import { buildData } from "../arrow/build_data.ts";
import type { ColumnArray, StoredNumbers } from "./column_array.ts";

const TYPES = new Map<unknown, new () => DataType>([
  [Float32Array, arrow.Float32],
  [Float64Array, arrow.Float64],
  [Int8Array, arrow.Int8],
  [Int16Array, arrow.Int16],
  [Int32Array, arrow.Int32],
  [BigInt64Array, arrow.Int64],
  [Uint8Array, arrow.Uint8],
  [Uint16Array, arrow.Uint16],
  [Uint32Array, arrow.Uint32],
  [BigUint64Array, arrow.Uint64],
]);

function numberData(data: StoredNumbers): Data {
  const type = new (TYPES.get(data.constructor)!)();
  return makeData({ type, nullCount: 0, ...{ data, length: data.length } });
}

export function arrayData(array: ColumnArray): Data {
  if ("texts" in array) return buildData(new arrow.Utf8(), array.texts);
  const { values, width, isBoolean } = array;
  const child = isBoolean
    ? buildData(new arrow.Bool(), Array.from(values as Uint8Array, Boolean))
    : numberData(values);
  if (width === undefined) return child;
  const type = new FixedSizeList(width, new Field("item", child.type, true));
  return makeData({ type, child, length: values.length / width, nullCount: 0 });
}
