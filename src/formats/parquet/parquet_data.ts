// Gives each Parquet type the Arrow type that holds its values exactly.

import {
  arrow,
  type Data,
  type DataType,
  Field,
} from "../../base/deps/arrow.ts";
import type { SchemaElement, SchemaTree } from "../../base/deps/hyparquet.ts";
import { decoding, quote } from "../../base/text/messages.ts";
import { buildData } from "../arrow/build_data.ts";
import { typeOf } from "./columns.ts";

const MOST_DECIMAL128_DIGITS = 38;

const UNITS: Record<string, arrow.TimeUnit> = {
  MILLIS: arrow.TimeUnit.MILLISECOND,
  MICROS: arrow.TimeUnit.MICROSECOND,
  NANOS: arrow.TimeUnit.NANOSECOND,
};

function physicalType({ type, type_length }: SchemaElement): DataType {
  switch (type) {
    case "BOOLEAN":
      return new arrow.Bool();
    case "INT32":
      return new arrow.Int32();
    case "INT64":
      return new arrow.Int64();
    case "INT96":
      return new arrow.TimestampNanosecond();
    case "FLOAT":
      return new arrow.Float32();
    case "DOUBLE":
      return new arrow.Float64();
    case "FIXED_LEN_BYTE_ARRAY":
      return new arrow.FixedSizeBinary(type_length!);
    default:
      return new arrow.Binary();
  }
}

/** The newer annotation decides; the older one has the same facts in its name. */
function leafType(element: SchemaElement): DataType {
  const { logical_type: logical, scale = 0, precision = 0 } = element;
  const name = typeOf(element), [kind, detail] = name.split("_");
  if (/^(UTF8|STRING|ENUM|JSON|UUID)$/.test(name)) return new arrow.Utf8();
  if (name === "FLOAT16") return new arrow.Float16();
  if (name === "DATE") return new arrow.DateDay();
  if (name === "DECIMAL") {
    const digits = logical?.type === name ? logical.precision : precision;
    const bits = digits > MOST_DECIMAL128_DIGITS ? 256 : 128;
    return new arrow.Decimal(scale, digits, bits);
  }
  if (logical?.type === "INTEGER") {
    return new arrow.Int(logical.isSigned, logical.bitWidth as 8);
  }
  if (kind === "INT" || kind === "UINT") {
    return new arrow.Int(kind === "INT", Number(detail) as 8);
  }
  const stated = logical && "unit" in logical ? logical : undefined;
  const unit = UNITS[stated?.unit ?? detail];
  if (kind === "TIME") {
    return new arrow.Time(unit, element.type === "INT32" ? 32 : 64);
  }
  if (kind !== "TIMESTAMP") return physicalType(element);
  const isUtc = stated?.isAdjustedToUTC ?? true;
  return new arrow.Timestamp(unit, isUtc ? "UTC" : null);
}

const listOf = (type: DataType) =>
  new arrow.List(new Field("item", type, true));

/** The type of one value of a field, even if the field is repeated. */
function valueType({ element, children }: SchemaTree): DataType {
  if (children.length === 0) return leafType(element);
  const [only] = children;
  const wraps = children.length === 1 &&
    only.element.repetition_type === "REPEATED";
  if (wraps && element.converted_type === "LIST" && only.children.length < 2) {
    const [item] = only.children;
    return listOf(item ? fieldType(item) : valueType(only));
  }
  if (wraps && element.converted_type === "MAP" && only.children.length === 2) {
    const [key, value] = only.children.map(toField);
    const entry = new arrow.Struct([key.clone({ nullable: false }), value]);
    return new arrow.Map_(new Field("entries", entry as arrow.Struct, false));
  }
  return new arrow.Struct(children.map(toField));
}

function fieldType(tree: SchemaTree): DataType {
  const type = valueType(tree);
  return tree.element.repetition_type === "REPEATED" ? listOf(type) : type;
}

function toField(tree: SchemaTree): Field {
  return new Field(tree.element.name, fieldType(tree), true);
}

/**
 * One column of a row group as Arrow, from its physical values: numbers, bigints
 * and bytes, in arrays for lists and in objects for groups. A UUID is its text.
 */
export function parquetData(
  values: readonly unknown[],
  tree: SchemaTree,
  origin: string,
): Promise<Data> {
  const part = `column ${quote(tree.element.name)}`;
  return decoding(origin, part, () => buildData(fieldType(tree), values));
}
