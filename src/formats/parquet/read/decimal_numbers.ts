// Stored certificates depend on the last bit of each number, so a Parquet decimal
// is always its integer, rounded to float64, over a power of ten.

import {
  type Data,
  DataType,
  Float64,
  makeData,
} from "../../../base/deps/arrow.ts";
import { fromDecimal } from "../../arrow/wide_numbers.ts";

const MAX_FINITE_SCALE = 308;

/** The column with float64 in place of every decimal. */
export function withoutDecimals(data: Data): Data {
  const { type, offset, length, nullCount, nullBitmap, values } = data;
  if (data.children.length > 0) {
    const children = data.children.map(withoutDecimals);
    return data.clone(type, offset, length, nullCount, data.buffers, children);
  }
  if (!DataType.isDecimal(type)) return data;
  const { scale, bitWidth } = type, divisor = 10 ** scale;
  const numbers = fromDecimal(values, bitWidth / 32, 0).map((integer) =>
    scale > MAX_FINITE_SCALE ? integer * 10 ** -scale : integer / divisor
  );
  return makeData({
    type: new Float64(),
    length,
    nullCount,
    nullBitmap,
    data: numbers,
  });
}
