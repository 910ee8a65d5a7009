// Passes a caller's columns on without a copy. Those of another copy of
// apache-arrow are wrapped anew, as its classes refuse any but their own.

import {
  arrow,
  Data,
  DataType,
  Field,
  type RecordBatch,
  Vector,
} from "../../base/deps/arrow.ts";
import { DualmeansError } from "../../base/errors.ts";
import { batchOf } from "./build_columns.ts";
import type { BatchShape } from "./shapes.ts";
import { keptMetadata } from "./typed_frame.ts";

/** One instance of each class of type, whose settings a copy then replaces. */
function blankTypes(): DataType[] {
  const item = new Field("item", new arrow.Null());
  return [
    new arrow.Null(),
    new arrow.Int(true, 32),
    new arrow.Float(0),
    new arrow.Binary(),
    new arrow.LargeBinary(),
    new arrow.BinaryView(),
    new arrow.Utf8(),
    new arrow.Utf8View(),
    new arrow.LargeUtf8(),
    new arrow.Bool(),
    new arrow.Decimal(0, 1),
    new arrow.Date_(0),
    new arrow.Time(0, 32),
    new arrow.Timestamp(0),
    new arrow.Interval(0),
    new arrow.Duration(0),
    new arrow.List(item),
    new arrow.LargeList(item),
    new arrow.Struct([]),
    new arrow.Union(0, [], []),
    new arrow.FixedSizeBinary(1),
    new arrow.FixedSizeList(1, item),
    new arrow.Map_(new Field("entries", new arrow.Struct([]))),
    new arrow.Dictionary(new arrow.Null(), new arrow.Int32(), 0),
  ];
}

/** Batches share their types and dictionaries, and writers rely on that. */
const adopted = new WeakMap<object, object>();

function once<T extends object>(foreign: T, adopt: () => T): T {
  if (!adopted.has(foreign)) adopted.set(foreign, adopt());
  return adopted.get(foreign) as T;
}

function adoptType(type: DataType): DataType {
  if (type instanceof DataType as boolean) return type;
  return once(type, () => {
    const blank = blankTypes().find(({ typeId }) => typeId === type.typeId);
    if (!blank) {
      throw new DualmeansError(
        "UNSUPPORTED_INPUT",
        `A column has the type ${type}, which dualmeans does not know. ` +
          "Drop that column.",
      );
    }
    const copy = Object.assign(blank, type);
    // A dictionary's children are those of its values.
    if (type.children && !DataType.isDictionary(type)) {
      Object.assign(copy, { children: type.children.map(adoptField) });
    }
    if (!DataType.isDictionary(type)) return copy;
    const [dictionary, indices] = [type.dictionary, type.indices].map(
      adoptType,
    );
    return Object.assign(copy, { dictionary, indices });
  });
}

function adoptField({ name, type, nullable, metadata }: Field): Field {
  return new Field(name, adoptType(type), nullable, metadata);
}

function adoptData(data: Data): Data {
  // Since 21.2 `instanceof Data` holds across copies, but not that of a type.
  if (data.constructor === Data) return data;
  const { offset, length, nullCount, children, dictionary } = data;
  const type = adoptType(data.type);
  // Older versions hold 64-bit times as pairs of 32-bit words.
  const values = DataType.isTimestamp(type) || DataType.isDate(type)
    ? arrow.util.toArrayBufferView(type.ArrayType, data.values)
    : data.values;
  return new Data(
    type,
    offset,
    length,
    nullCount,
    [data.valueOffsets, values, data.nullBitmap, data.typeIds],
    children.map(adoptData),
    dictionary &&
      once(dictionary, () => new Vector(dictionary.data.map(adoptData))),
    data.variadicBuffers,
  );
}

/** The batch with more columns at its end, and without those at `dropped`. */
export function extendBatch(
  source: BatchShape,
  added: readonly (readonly [name: string, data: Data])[],
  dropped: ReadonlySet<number> = new Set(),
): RecordBatch {
  const { schema, data } = source as unknown as RecordBatch;
  const kept = schema.fields.flatMap((field, i) =>
    dropped.has(i)
      ? []
      : [[adoptField(field), adoptData(data.children[i])] as const]
  );
  return batchOf([...kept, ...added], keptMetadata(schema, added.length > 0));
}
