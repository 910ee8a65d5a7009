// Tells what a cell of untyped input is.

import { MISSING, type Reading, readNumberText } from "./number_text.ts";

const BOOLEAN = /^\s*(?:(true|t|yes)|false|f|no)\s*$/i;
const STARTS_OBJECT = /^\s*\{\s*"/;

/** Whether the value is an array or a typed array. */
export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) ||
    (ArrayBuffer.isView(value) && "length" in value);
}

/** Whether the value is a list of numbers and nulls, with at least one number. */
export function isVector(value: unknown): value is ArrayLike<unknown> {
  if (!Array.isArray(value)) return isList(value);
  const present = value.filter((element) => element != null);
  return present.length > 0 &&
    present.every((x) => typeof x === "number" || typeof x === "bigint");
}

/** Whether the value is a plain object, as JSON has them. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || prototype === Object.prototype;
}

/** The object that a cell holds as JSON text, or else the cell itself. */
export function unpackJson(cell: unknown): unknown {
  if (typeof cell !== "string" || !STARTS_OBJECT.test(cell)) return cell;
  try {
    return JSON.parse(cell);
  } catch {
    return cell;
  }
}

/** Reads a cell of any type as `readNumberText` reads a string. */
export function readCell(cell: unknown): Reading | null {
  if (typeof cell === "string") return readNumberText(cell);
  if (cell == null || Number.isNaN(cell)) return MISSING;
  if (typeof cell !== "number" && typeof cell !== "bigint") return null;
  return { ".": Number(cell), ",": Number(cell), unit: "" };
}

/** 1 or 0 for a boolean, also one in words, and null for anything else. */
export function readBoolean(cell: unknown): number | null {
  if (typeof cell === "boolean") return Number(cell);
  const match = typeof cell === "string" && BOOLEAN.exec(cell);
  return match ? (match[1] ? 1 : 0) : null;
}
