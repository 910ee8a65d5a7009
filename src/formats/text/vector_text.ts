// Parses vectors as Python, numpy, PyTorch, R and Postgres print them. It works
// on bytes, since a file of embeddings is little else.

import { parsePlainNumber } from "./plain_number.ts";

/** What a vector gives whose middle was printed as `...`. */
export const ELIDED = "elided";

/** A vector's values, valid until the next is parsed, or null for other text. */
export type ParsedVector = Float64Array | typeof ELIDED | null;

const SPACE = 32;
const CLOSE = 41;
const COMMA = 44;
const POINT = 46;
const SEMICOLON = 59;
const CLOSE_SQUARE = 93;

/** Each closing bracket, by the byte of its opening one. */
export const CLOSERS: Readonly<Record<number, number | undefined>> = {
  40: 41,
  91: 93,
  123: 125,
};

/** No element, and nothing printed around a vector, is longer. */
const MAX_WORD_BYTES = 400;

const CALL = /^(?:(?:np\.|numpy\.|torch\.)?(?:array|tensor)|DenseVector)\(/;
const CALL_END = /^(?:,\s*\w+=.+)?\)$/s;
/** numpy 2 prints the elements of a list with their type. */
const TYPED = /^(?:np|numpy)\.(?:float|u?int)\d+\((.+)\)$/;
const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const INFINITE = /^[+-]?inf(?:inity)?$/i;
const ABSENT = /^(?:[+-]?nan|null|none|na)$/i;

const decoder = new TextDecoder();
const encoder = new TextEncoder();
let values = new Float64Array(1024);
let encoded = new Uint8Array(1024);

function textOf(bytes: Uint8Array, start: number, end: number): string {
  return decoder.decode(bytes.subarray(start, end));
}

function parseWord(text: string): number | typeof ELIDED | null {
  const word = TYPED.exec(text)?.[1] ?? text;
  if (NUMBER.test(word)) return Number(word);
  if (ABSENT.test(word)) return NaN;
  if (INFINITE.test(word)) return word[0] === "-" ? -Infinity : Infinity;
  return word.endsWith("...") || word.endsWith("…") ? ELIDED : null;
}

/** Elements with one kind of separator, so that `1,5 2,5` is not four. */
function parseElements(
  bytes: Uint8Array,
  at: number,
  end: number,
): ParsedVector {
  let count = 0;
  let separator = 0;
  while (at < end && bytes[at] <= SPACE) at++;
  while (at < end) {
    const start = at;
    for (; at < end; at++) {
      const byte = bytes[at];
      if (byte <= SPACE || byte === COMMA || byte === SEMICOLON) break;
    }
    let value = parsePlainNumber(bytes, start, at, POINT);
    if (Number.isNaN(value)) {
      if (at - start > MAX_WORD_BYTES) return null;
      const word = parseWord(textOf(bytes, start, at));
      if (typeof word !== "number") return count > 0 ? word : null;
      value = word;
    }
    if (count === values.length) {
      const larger = new Float64Array(count * 2);
      larger.set(values);
      values = larger;
    }
    values[count++] = value;
    while (at < end && bytes[at] <= SPACE) at++;
    if (at === end) break;
    const isMark = bytes[at] === COMMA || bytes[at] === SEMICOLON;
    const found = isMark ? bytes[at++] : SPACE;
    if (found !== (separator ||= found)) return null;
    while (at < end && bytes[at] <= SPACE) at++;
  }
  return values.subarray(0, count);
}

/** Parses `array([1, 2], dtype=float32)` and the like, and R's `c(1, 2)`. */
function parseCall(
  bytes: Uint8Array,
  start: number,
  end: number,
): ParsedVector {
  const head = textOf(bytes, start, Math.min(end, start + 16));
  if (head.startsWith("c(")) return parseBracketed(bytes, start + 1, end);
  const call = CALL.exec(head);
  if (!call) return null;
  const close = start + bytes.subarray(start, end).lastIndexOf(CLOSE_SQUARE) +
    1;
  if (close === start || end - close > MAX_WORD_BYTES) return null;
  if (!CALL_END.test(textOf(bytes, close, end))) return null;
  return parseBracketed(bytes, start + call[0].length, close);
}

/** A matrix of one row has a second pair of brackets. */
function parseBracketed(
  bytes: Uint8Array,
  start: number,
  end: number,
): ParsedVector {
  const first = start;
  while (end - start >= 2 && CLOSERS[bytes[start]] === bytes[end - 1]) {
    start++;
    end--;
  }
  return start > first ? parseElements(bytes, start, end) : null;
}

/** Parses the bytes as one vector. Without brackets, it needs a fraction. */
export function parseVector(
  bytes: Uint8Array,
  start: number,
  end: number,
): ParsedVector {
  while (start < end && bytes[start] <= SPACE) start++;
  while (start < end && bytes[end - 1] <= SPACE) end--;
  if (end - start < 2) return null;
  if (CLOSERS[bytes[start]]) return parseBracketed(bytes, start, end);
  if (bytes[end - 1] === CLOSE) return parseCall(bytes, start, end);
  const bare = parseElements(bytes, start, end);
  const isList = bare !== ELIDED && bare !== null && bare.length > 1 &&
    bytes.subarray(start, end).includes(POINT);
  return isList ? bare : null;
}

/** As `parseVector`, for a string. */
export function parseVectorText(text: string): ParsedVector {
  // Only an ellipsis takes more than one byte, and a vector has one at most.
  if (encoded.length < text.length + 2) {
    encoded = new Uint8Array(text.length * 2 + 2);
  }
  const { read, written } = encoder.encodeInto(text, encoded);
  return read === text.length ? parseVector(encoded, 0, written) : null;
}
