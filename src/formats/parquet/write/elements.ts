// Gives each Arrow type without children the Parquet type that holds it exactly.

import { arrow, DataType, type Field } from "../../../base/deps/arrow.ts";
import type { SchemaElement } from "../../../base/deps/hyparquet.ts";
import { isBytes, isText, isUuid } from "../../arrow/byte_values.ts";
import { EXTENSION_KEY } from "../../arrow/types.ts";
import { annotationOf } from "../read/leaf_types.ts";
import { StoredField } from "../read/stored_field.ts";

export type Element = Omit<SchemaElement, "name">;

/** Parquet has no seconds. */
const UNITS = ["MILLIS", "MILLIS", "MICROS", "NANOS"] as const;

/** The annotations that no Arrow type implies. */
const KEPT =
  /^(ENUM|JSON|BSON|INTERVAL|GEOMETRY|GEOGRAPHY|VARIANT|TIME|TIME(STAMP)?_.*)$/;

function fixed(type_length: number): Element {
  return { type: "FIXED_LEN_BYTE_ARRAY", type_length };
}

function integer({ bitWidth, isSigned }: arrow.Int): Element {
  const type = bitWidth === 64 ? "INT64" : "INT32";
  if (isSigned && bitWidth >= 32) return { type };
  return { type, converted_type: `${isSigned ? "" : "U"}INT_${bitWidth}` };
}

function decimal({ precision, scale }: arrow.Decimal): Element | undefined {
  if (!(scale >= 0 && scale <= precision && precision > 0)) return undefined;
  const bits = precision * Math.log2(10) + 1;
  return {
    ...fixed(Math.ceil(bits / 8)),
    converted_type: "DECIMAL",
    logical_type: { type: "DECIMAL", precision, scale },
    precision,
    scale,
  };
}

function temporal(type: DataType): Element | undefined {
  if (DataType.isDuration(type)) return { type: "INT64" };
  if (DataType.isDate(type)) {
    return {
      type: "INT32",
      converted_type: "DATE",
      logical_type: { type: "DATE" },
    };
  }
  if (DataType.isTime(type)) {
    const unit = UNITS[type.unit];
    return {
      type: type.bitWidth === 32 ? "INT32" : "INT64",
      logical_type: { type: "TIME", isAdjustedToUTC: false, unit },
    };
  }
  if (!DataType.isTimestamp(type)) return undefined;
  const unit = UNITS[type.unit], isAdjustedToUTC = Boolean(type.timezone);
  return {
    type: "INT64",
    converted_type: unit === "NANOS" ? undefined : `TIMESTAMP_${unit}`,
    logical_type: { type: "TIMESTAMP", isAdjustedToUTC, unit },
  };
}

/** Undefined if Parquet has no such type. */
export function leafElement(type: DataType, field: Field): Element | undefined {
  if (DataType.isNull(type)) {
    return { type: "INT32", logical_type: { type: "NULL" } };
  }
  if (DataType.isBool(type)) return { type: "BOOLEAN" };
  if (DataType.isInt(type)) return integer(type);
  if (DataType.isDecimal(type)) return decimal(type);
  if (DataType.isFloat(type)) {
    return type.precision === arrow.Precision.HALF
      ? { ...fixed(2), logical_type: { type: "FLOAT16" } }
      : {
        type: type.precision === arrow.Precision.SINGLE ? "FLOAT" : "DOUBLE",
      };
  }
  if (isUuid(field)) return { ...fixed(16), logical_type: { type: "UUID" } };
  if (DataType.isFixedSizeBinary(type)) {
    return type.byteWidth > 0 ? fixed(type.byteWidth) : undefined;
  }
  if (isBytes(type)) return { type: "BYTE_ARRAY" };
  if (!isText(type)) return temporal(type);
  return field.metadata.get(EXTENSION_KEY) === "arrow.json"
    ? {
      type: "BYTE_ARRAY",
      converted_type: "JSON",
      logical_type: { type: "JSON" },
    }
    : {
      type: "BYTE_ARRAY",
      converted_type: "UTF8",
      logical_type: { type: "STRING" },
    };
}

/** What a field that came from Parquet said of itself, beyond its Arrow type. */
export function keptAnnotations(field: Field): Element {
  if (
    !(field instanceof StoredField) || !KEPT.test(annotationOf(field.element))
  ) return {};
  const { converted_type, logical_type } = field.element;
  return { converted_type, logical_type };
}
