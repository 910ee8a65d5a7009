// Reads Arrow values for text output. Where apache-arrow would round a time or
// ignore a decimal's scale, this keeps every digit.

import { arrow, type Data, DataType, Vector } from "../../base/deps/arrow.ts";
import { damaged } from "../../base/text/messages.ts";
import { Digits } from "../frames/cells.ts";
import type { ColumnCells } from "../frames/input_frame.ts";
import { decimalInteger } from "./wide_numbers.ts";

const DAY_SECONDS = 86_400n;
/** Past this, a `Date` is invalid. Such times stand for "never", as a rule. */
const MAX_DATE_SECONDS = 8_640_000_000_000n;

function decimalAt(
  type: arrow.Decimal,
  values: Uint32Array,
  row: number,
): Digits {
  const { bitWidth, scale } = type;
  const integer = decimalInteger(values, bitWidth / 32, row);
  if (scale <= 0) return new Digits(String(integer * 10n ** BigInt(-scale)));
  const digits = String(integer).replace("-", "").padStart(scale + 1, "0");
  const text = `${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
  return new Digits(integer < 0n ? `-${text}` : text);
}

/** ISO 8601 without a zone, or the count itself if no date can show it. */
function isoTime(count: bigint, unit: arrow.TimeUnit): string {
  const digits = 3 * unit, perSecond = 10n ** BigInt(digits);
  const fraction = (count % perSecond + perSecond) % perSecond;
  const seconds = (count - fraction) / perSecond;
  if (seconds > MAX_DATE_SECONDS || seconds < -MAX_DATE_SECONDS) {
    return String(count);
  }
  const whole = new Date(Number(seconds) * 1000).toISOString().slice(0, -5);
  return fraction
    ? `${whole}.${String(fraction).padStart(digits, "0")}`
    : whole;
}

function timeCells({ type, values }: Data): ColumnCells | undefined {
  const { SECOND, MILLISECOND } = arrow.TimeUnit;
  const count = (row: number) => BigInt(values[row]);
  if (DataType.isTimestamp(type)) {
    const zone = type.timezone ? "Z" : "";
    return (row) => isoTime(count(row), type.unit) + zone;
  }
  if (DataType.isTime(type)) {
    return (row) => isoTime(count(row), type.unit).replace("1970-01-01T", "");
  }
  if (!DataType.isDate(type)) return undefined;
  return (row) =>
    (type.unit === arrow.DateUnit.DAY
      ? isoTime(count(row) * DAY_SECONDS, SECOND)
      : isoTime(count(row), MILLISECOND)).replace("T00:00:00", "");
}

/** Batches share their dictionaries, so each is read once. */
const dictionaries = new WeakMap<Vector, unknown[]>();

function dictionaryCells(data: Data): ColumnCells {
  const { dictionary = new Vector([]), values: keys } = data;
  const values = dictionaries.get(dictionary) ??
    dictionary.data.flatMap((part) => slice(arrowCells(part), 0, part.length));
  dictionaries.set(dictionary, values);
  return (row) => {
    const key = Number(keys[row]);
    if (key >= 0 && key < values.length) return values[key];
    throw damaged("the input", "a key is not in its dictionary");
  };
}

function slice(cells: ColumnCells, start: number, end: number): unknown[] {
  return Array.from({ length: end - start }, (_, i) => cells(start + i));
}

function nestedCells(
  { type, children, valueOffsets, typeIds }: Data,
): ColumnCells {
  const parts = children.map(arrowCells);
  const startOf = (row: number) => Number(valueOffsets[row]);
  if (DataType.isStruct(type)) {
    return (row) =>
      new Map(type.children.map(({ name }, i) => [name, parts[i](row)]));
  }
  if (DataType.isUnion(type)) {
    const isDense = type.mode === arrow.UnionMode.Dense;
    return (row) =>
      parts[type.typeIdToChildIndex[typeIds[row]]](
        isDense ? startOf(row) : row,
      );
  }
  const [items] = parts;
  if (DataType.isFixedSizeList(type)) {
    const { listSize } = type;
    return (row) => slice(items, row * listSize, (row + 1) * listSize);
  }
  return (row) => {
    const [start, end] = [startOf(row), startOf(row + 1)];
    if (start >= 0 && end <= children[0].length) {
      return slice(items, start, end);
    }
    throw damaged("the input", "a list lies outside its column");
  };
}

function presentCells(data: Data): ColumnCells {
  const { type, values } = data;
  if (DataType.isDictionary(type)) return dictionaryCells(data);
  if (type.children) return nestedCells(data);
  if (DataType.isDecimal(type)) return (row) => decimalAt(type, values, row);
  const isPlain = DataType.isInt(type) ||
    (DataType.isFloat(type) && type.precision !== arrow.Precision.HALF);
  if (isPlain) return (row) => values[row];
  const vector = new Vector([data]);
  return timeCells(data) ?? ((row) => {
    const value = vector.get(row);
    if (value instanceof Uint8Array) return value.toBase64();
    // An interval is a list of counts.
    return value instanceof Int32Array ? [...value] : value;
  });
}

/** The cells of a column that starts at its first row, as IPC's always do. */
export function arrowCells(data: Data): ColumnCells {
  if (DataType.isNull(data.type)) return () => null;
  const present = presentCells(data);
  if (data.nullCount === 0 || DataType.isUnion(data.type)) return present;
  return (row) => data.getValid(row) ? present(row) : null;
}
