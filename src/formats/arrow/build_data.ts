// Builds Arrow columns from the values of input that has no types.

import {
  type arrow,
  type Data,
  DataType,
  makeData,
  Vector,
} from "../../base/deps/arrow.ts";
import { validity } from "./build_columns.ts";
import { textData } from "./build_text.ts";

type Values = readonly unknown[];

/** No Arrow type has wider values, but for bytes of a fixed size. */
const WIDEST_VALUE = 32;

function offsetsOf(items: readonly (ArrayLike<unknown> | null | undefined)[]) {
  const offsets = new Int32Array(items.length + 1);
  items.forEach((item, i) => offsets[i + 1] = offsets[i] + (item?.length ?? 0));
  return offsets;
}

function buffersOf(type: DataType, values: Values): object {
  if (DataType.isBool(type)) {
    const bits = validity(values.length, (row) => values[row] === true);
    return { data: bits.nullBitmap };
  }
  if (!type.children) {
    const data = new type.ArrayType(values.length);
    values.forEach((value, row) => value != null && (data[row] = value));
    return { data };
  }
  const lists = values as readonly (Values | null)[];
  const child = buildData(
    type.children[0].type,
    lists.flatMap((list) => list ?? []),
  );
  return { valueOffsets: offsetsOf(lists), child };
}

/** A column of text, booleans, numbers or lists of these. Undefined is null. */
export function buildData(type: DataType, values: Values): Data {
  if (DataType.isUtf8(type)) return textData(values as (string | null)[]);
  const nulls = validity(values.length, (row) => values[row] != null);
  return makeData({ type, ...nulls, ...buffersOf(type, values) });
}

/** A column of any type but a union, in which every row is null. */
export function nullData(type: DataType, length: number): Data {
  if (DataType.isNull(type)) return makeData({ type, length });
  const isCoded = DataType.isDictionary(type);
  const repeats = DataType.isFixedSizeList(type)
    ? type.listSize
    : Number(DataType.isStruct(type));
  const children = (isCoded ? [] : type.children ?? []).map((child) =>
    nullData(child.type, length * repeats)
  );
  const width = DataType.isFixedSizeBinary(type)
    ? type.byteWidth
    : WIDEST_VALUE;
  return makeData({
    type: type as arrow.Struct,
    ...validity(length, () => false),
    children,
    ...{
      child: children[0],
      valueOffsets: new type.OffsetArrayType(length + 1),
      data: new Uint8Array(length * width),
      views: new Uint8Array(length * width),
      dictionary: isCoded
        ? new Vector([nullData(type.dictionary, 0)])
        : undefined,
    },
  });
}
