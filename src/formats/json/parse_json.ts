import { DualmeansError } from "../../base/errors.ts";
import { messageOf, subject } from "../../base/text/messages.ts";

/** Deeper values could exhaust the stack of whatever writes them out. */
const MAX_DEPTH = 500;

const LONG_INTEGER = /[:,[]\s*-?\d{16}/;
const STRING_OR_NON_FINITE = /"[^"\\]*(?:\\.[^"\\]*)*"|NaN|Infinity/g;

/** Python writes NaN and Infinity, which JSON does not have. */
export function toStrictJson(text: string): string {
  if (!/NaN|Infinity/.test(text)) return text;
  return text.replace(
    STRING_OR_NON_FINITE,
    (token) =>
      token === "NaN" ? "null" : token === "Infinity" ? "1e999" : token,
  );
}

/** Keeps the digits of an integer that float64 would round, such as a key. */
function keepDigits(_: string, value: unknown, context?: { source?: string }) {
  const isRounded = typeof value === "number" && !Number.isSafeInteger(value) &&
    /^-?\d+$/.test(context?.source ?? "");
  return isRounded ? BigInt(context!.source!) : value;
}

export function invalidJson(
  location: string,
  fault: string,
  cause?: unknown,
): DualmeansError {
  return new DualmeansError(
    "MALFORMED_INPUT",
    `${subject(location)} is not valid JSON (${fault}). Write whole ` +
      "objects or arrays, in UTF-8.",
    { cause },
  );
}

function nestsDeeper(value: unknown, levels: number): boolean {
  if (typeof value !== "object" || value === null) return false;
  if (levels === 0) return true;
  if (Array.isArray(value)) {
    return value.some((item) => nestsDeeper(item, levels - 1));
  }
  for (const key in value) {
    if (nestsDeeper((value as JsonObject)[key], levels - 1)) return true;
  }
  return false;
}

/** Parses strict JSON. Long integers become bigints. */
export function parseJson(text: string, location: () => string): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text, LONG_INTEGER.test(text) ? keepDigits : undefined);
  } catch (cause) {
    throw invalidJson(location(), messageOf(cause), cause);
  }
  if (text.length <= 2 * MAX_DEPTH || !nestsDeeper(value, MAX_DEPTH)) {
    return value;
  }
  throw new DualmeansError(
    "LIMIT_EXCEEDED",
    `${subject(location())} nests more than ${MAX_DEPTH} levels deep. ` +
      "Flatten it.",
  );
}

export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
