// Gives each Parquet leaf the Arrow type that holds its values exactly.

import { arrow, DataType } from "../../../base/deps/arrow.ts";
import type { SchemaElement } from "../../../base/deps/hyparquet.ts";
import { VARYING } from "../pages/buffers.ts";

const MOST_DECIMAL128_DIGITS = 38;

const UNITS: Record<string, arrow.TimeUnit> = {
  MILLIS: arrow.TimeUnit.MILLISECOND,
  MICROS: arrow.TimeUnit.MICROSECOND,
  NANOS: arrow.TimeUnit.NANOSECOND,
};

/** Per physical type: its width as in `Values`, and its Arrow type. */
const PHYSICAL: Record<string, [number, () => DataType]> = {
  BOOLEAN: [1, () => new arrow.Bool()],
  INT32: [4, () => new arrow.Int32()],
  INT64: [8, () => new arrow.Int64()],
  INT96: [12, () => new arrow.TimestampMicrosecond()],
  FLOAT: [4, () => new arrow.Float32()],
  DOUBLE: [8, () => new arrow.Float64()],
  BYTE_ARRAY: [VARYING, () => new arrow.Binary()],
};

export function widthOf({ type, type_length }: SchemaElement): number {
  if (type !== "FIXED_LEN_BYTE_ARRAY") return PHYSICAL[type!][0];
  if (Number.isInteger(type_length) && type_length! >= 0) return type_length!;
  throw new Error("a type has an impossible length");
}

/** What a field means. The older annotation has its details in its name. */
export function annotationOf(element: SchemaElement): string {
  return element.converted_type ?? element.logical_type?.type ?? "";
}

/** Undefined if there is no annotation, or one that its physical type cannot have. */
function annotatedType(element: SchemaElement): DataType | undefined {
  const { type, logical_type: logical } = element, width = widthOf(element);
  const name = annotationOf(element), [kind, detail] = name.split("_");
  const bits = type === "INT32" ? 32 : type === "INT64" ? 64 : 0;
  if (name === "NULL") return new arrow.Null();
  if (/^(UTF8|STRING|ENUM|JSON)$/.test(name) && width === VARYING) {
    return new arrow.Utf8();
  }
  if (name === "FLOAT16" && width === 2) return new arrow.Float16();
  if (name === "DECIMAL" && (bits || type!.endsWith("BYTE_ARRAY"))) {
    const { scale = 0, precision = 0 } = logical?.type === name
      ? logical
      : element;
    const size = precision > MOST_DECIMAL128_DIGITS ? 256 : 128;
    return new arrow.Decimal(Number(scale), Number(precision), size);
  }
  if (!bits) return undefined;
  if (name === "DATE" && bits === 32) return new arrow.DateDay();
  if (/^U?INT/.test(kind)) {
    const isSigned = logical?.type === "INTEGER"
      ? logical.isSigned
      : kind === "INT";
    const stated = logical?.type === "INTEGER" ? logical.bitWidth : +detail;
    const isNarrow = bits === 32 && (stated === 8 || stated === 16);
    return new arrow.Int(isSigned, isNarrow ? stated : bits);
  }
  const stated = logical && "unit" in logical ? logical : undefined;
  const unit = UNITS[stated?.unit ?? detail];
  if (kind === "TIME") return new arrow.Time(unit, bits);
  if (kind !== "TIMESTAMP" || bits === 32) return undefined;
  return new arrow.Timestamp(
    unit,
    stated?.isAdjustedToUTC ?? true ? "UTC" : null,
  );
}

/** `hint` is the type that an Arrow writer noted, for what Parquet cannot say. */
export function leafType(element: SchemaElement, hint?: DataType): DataType {
  const type = annotatedType(element) ?? PHYSICAL[element.type!]?.[1]() ??
    new arrow.FixedSizeBinary(widthOf(element));
  if (DataType.isDuration(hint) && String(type) === "Int64") return hint;
  if (!DataType.isTimestamp(hint) || !DataType.isTimestamp(type)) return type;
  if (element.type === "INT96") return hint;
  const zone = type.timezone && (hint.timezone || type.timezone);
  return new arrow.Timestamp(type.unit, zone);
}

/** Whether Arrow's `hint` is another layout of the same leaf values. */
export function isLayoutOf(hint: DataType, type: DataType): boolean {
  if (DataType.isDecimal(hint) && DataType.isDecimal(type)) {
    return hint.scale === type.scale && hint.precision === type.precision;
  }
  return String(hint).replace(/^Large|View$/, "") === String(type);
}

/** The Arrow extension type that an annotation stands for. */
export const EXTENSIONS: Record<string, string | undefined> = {
  UUID: "arrow.uuid",
  JSON: "arrow.json",
  GEOMETRY: "geoarrow.wkb",
  GEOGRAPHY: "geoarrow.wkb",
};
