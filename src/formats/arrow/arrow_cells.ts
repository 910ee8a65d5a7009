// Reads Arrow values for text output. Where apache-arrow would round a time or
// ignore a decimal's scale, this keeps every digit.

import {
  arrow,
  type Data,
  DataType,
  type Field,
  Vector,
} from "../../base/deps/arrow.ts";
import { base64Of, hexOf } from "../../base/text/bytes_text.ts";
import { damaged, messageOf, quote } from "../../base/text/messages.ts";
import { Digits } from "../frames/cells.ts";
import type { ColumnCells } from "../frames/input_frame.ts";
import { bytesOf, isBytes, isText, isUuid } from "./byte_values.ts";
import { timeCells } from "./time_cells.ts";
import { distinctNames } from "./types.ts";
import { decimalInteger } from "./wide_numbers.ts";

const utf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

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

/** Batches share their dictionaries, so each is read once. */
const dictionaries = new WeakMap<Vector, unknown[]>();

function dictionaryCells(data: Data): ColumnCells {
  const { dictionary = new Vector([]), values: keys } = data;
  const values = dictionaries.get(dictionary) ??
    dictionary.data.flatMap((part) => slice(cellsOf(part), 0, part.length));
  dictionaries.set(dictionary, values);
  return (row) => {
    const key = Number(keys[row]);
    if (key >= 0 && key < values.length) return values[key];
    throw new Error("a key is not in its dictionary");
  };
}

function slice(cells: ColumnCells, start: number, end: number): unknown[] {
  return Array.from({ length: end - start }, (_, i) => cells(start + i));
}

function nestedCells(
  { type, children, valueOffsets, typeIds }: Data,
): ColumnCells {
  const parts = children.map((child, i) => cellsOf(child, type.children[i]));
  const startOf = (row: number) => Number(valueOffsets[row]);
  if (DataType.isStruct(type)) {
    const names = distinctNames(type.children);
    return (row) => new Map(names.map((name, i) => [name, parts[i](row)]));
  }
  if (DataType.isUnion(type)) {
    const isDense = type.mode === arrow.UnionMode.Dense;
    return (row) => {
      const child = type.typeIdToChildIndex[typeIds[row]],
        at = isDense ? startOf(row) : row;
      if (at >= 0 && at < children[child]?.length) return parts[child](at);
      throw new Error("a value lies outside its union");
    };
  }
  const [items] = parts;
  if (DataType.isFixedSizeList(type)) {
    const { listSize } = type;
    return (row) => slice(items, row * listSize, (row + 1) * listSize);
  }
  return (row) => slice(items, startOf(row), startOf(row + 1));
}

function uuidText(bytes: Uint8Array): string {
  return hexOf(bytes).replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}

function presentCells(data: Data, field?: Field): ColumnCells {
  const { type, values } = data;
  if (DataType.isDictionary(type)) return dictionaryCells(data);
  if (type.children) return nestedCells(data);
  if (DataType.isDecimal(type)) return (row) => decimalAt(type, values, row);
  if (isText(type)) {
    const bytesAt = bytesOf(data);
    return (row) => utf8.decode(bytesAt(row));
  }
  if (isBytes(type)) {
    const bytesAt = bytesOf(data);
    return isUuid(field)
      ? (row) => uuidText(bytesAt(row))
      : (row) => base64Of(bytesAt(row));
  }
  const isPlain = DataType.isInt(type) ||
    (DataType.isFloat(type) && type.precision !== arrow.Precision.HALF);
  if (isPlain) return (row) => values[row];
  const vector = new Vector([data]);
  return timeCells(data) ?? ((row) => vector.get(row));
}

function cellsOf(data: Data, field?: Field): ColumnCells {
  if (DataType.isNull(data.type)) return () => null;
  const present = presentCells(data, field);
  if (DataType.isUnion(data.type) || data.nullCount === 0) return present;
  return (row) => data.getValid(row) ? present(row) : null;
}

/** The cells of a column. */
export function arrowCells(
  data: Data,
  field?: Field,
  origin = "the input",
): ColumnCells {
  let cells: ColumnCells | undefined;
  return (row) => {
    try {
      return (cells ??= cellsOf(data, field))(row);
    } catch (error) {
      const column = field ? `column ${quote(field.name ?? "")}` : "a column";
      throw damaged(
        origin,
        `${column} is damaged (${messageOf(error)})`,
        error,
      );
    }
  };
}
