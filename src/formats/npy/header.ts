// The header of a .npy file: a Python dict that gives the type and the shape.

import { checkLimit, damaged } from "../../base/text/messages.ts";
import { type ByteReader, startsWith, viewOf } from "../bytes/byte_reader.ts";
import { refuseFormat } from "../bytes/detect_format.ts";
import { decodeText } from "../bytes/encodings.ts";

const MAGIC = "\x93NUMPY";
const MAX_HEADER_BYTES = 4 * 1024 * 1024;

const PYTHON_TOKEN =
  /u?(['"])((?:(?!\1)[^\\]|\\.){0,1000})\1|,\s*(?=[)\]}])|True|False|[()]|(?<=\d)L/g;
const PYTHON_ESCAPE = /\\(?:x(\w{2})|u(\w{4})|U(\w{8})|(.))/g;
const AS_JSON: Record<string, string> = {
  "(": "[",
  ")": "]",
  True: "true",
  False: "false",
};

export interface NpyHeader {
  /** A type such as `<f4`, or the fields of a structured array. */
  readonly descr: string | unknown[];
  readonly isFortranOrder: boolean;
  readonly shape: readonly number[];
  /** Where the values start, in bytes. */
  readonly length: number;
}

function unescape(text: string): string {
  return text.replace(
    PYTHON_ESCAPE,
    (_, x, u, wide, char) =>
      char === undefined
        ? String.fromCodePoint(parseInt(x ?? u ?? wide, 16))
        : { n: "\n", r: "\r", t: "\t" }[char as string] ?? char,
  );
}

/** Reads the literal as JSON, with tuples as lists. Nothing is evaluated. */
function parseDict(text: string): Record<string, unknown> {
  try {
    return Object(JSON.parse(text.replace(
      PYTHON_TOKEN,
      (token, quote, body) =>
        quote ? JSON.stringify(unescape(body)) : AS_JSON[token] ?? "",
    )));
  } catch {
    return {};
  }
}

export function isShape(value: unknown): value is number[] {
  return Array.isArray(value) && value.length <= 64 &&
    value.every((size) => Number.isSafeInteger(size) && size >= 0);
}

/** Reads the header that comes next, and leaves it in the reader. */
export async function peekHeader(
  reader: ByteReader,
  origin: string,
): Promise<NpyHeader> {
  const lead = await reader.peek(12);
  if (!startsWith(lead, MAGIC)) {
    throw damaged(origin, "it holds more bytes than its header declares");
  }
  if (lead.length < 12) throw damaged(origin, "its header is cut off");
  const version = lead[MAGIC.length];
  if (version < 1 || version > 3) {
    const what = `in version ${version} of NumPy's format`;
    refuseFormat(origin, what, "save it in version 1, 2 or 3");
  }
  const [start, size] = version === 1
    ? [10, viewOf(lead).getUint16(8, true)]
    : [12, viewOf(lead).getUint32(8, true)];
  const what = `the size of the header of ${origin}`;
  checkLimit(what, size, MAX_HEADER_BYTES, "save fewer fields");
  const length = start + size;
  const bytes = await reader.peek(length);
  if (bytes.length < length) throw damaged(origin, "its header is cut off");
  const { descr, fortran_order: isFortranOrder, shape } = parseDict(
    decodeText(bytes.subarray(start)),
  );
  const hasType = typeof descr === "string" || Array.isArray(descr);
  if (!hasType || typeof isFortranOrder !== "boolean" || !isShape(shape)) {
    throw damaged(origin, "its header gives no type, order and shape");
  }
  return { descr, isFortranOrder, shape, length };
}
