import { type Data, makeData, Utf8 } from "../../base/deps/arrow.ts";
import { validity } from "./build_columns.ts";

const encoder = new TextEncoder();

/** A UTF-16 unit takes at most this many bytes. */
const MAX_UNIT_BYTES = 3;

/** Longer text is quicker in the encoder, each call of which has its price. */
const SHORT_TEXT = 32;

/** Writes the text at an offset, and gives the offset after it. */
function put(text: string, bytes: Uint8Array, start: number): number {
  let i = 0;
  if (text.length <= SHORT_TEXT) {
    for (; i < text.length && text.charCodeAt(i) < 128; i++) {
      bytes[start + i] = text.charCodeAt(i);
    }
  }
  if (i === text.length) return start + i;
  return start + encoder.encodeInto(text, bytes.subarray(start)).written;
}

/** A column of text, in which undefined is null too. */
export function textData(texts: readonly (string | null | undefined)[]): Data {
  const units = texts.reduce((sum, text) => sum + (text?.length ?? 0), 0);
  const bytes = new Uint8Array(units * MAX_UNIT_BYTES);
  const valueOffsets = new Int32Array(texts.length + 1);
  for (let row = 0; row < texts.length; row++) {
    valueOffsets[row + 1] = put(texts[row] ?? "", bytes, valueOffsets[row]);
  }
  return makeData({
    type: new Utf8(),
    valueOffsets,
    data: bytes.slice(0, valueOffsets[texts.length]),
    ...validity(texts.length, (row) => texts[row] != null),
  });
}
