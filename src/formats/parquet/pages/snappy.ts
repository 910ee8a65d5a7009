// Unpacks Snappy. Floats hardly compress, so their pages are mostly long
// literals, which the libraries for JavaScript copy one byte at a time.

import { readVarInt } from "../../../base/deps/hyparquet.ts";
import { viewOf } from "../../bytes/byte_reader.ts";

const LITERAL = 0, NEAR_COPY = 1, COPY = 2;
/** From this length on, a literal's length follows its tag. */
const LONG_LITERAL = 61;
/** Short runs are moved as two whole words of 4 bytes, and then overwritten. */
const STRIDE = 8;

/** A tag and its length or distance take at most this many bytes. */
const TAG_BYTES = 5;

function invalid(): never {
  throw new Error("invalid Snappy data");
}

/**
 * Unpacks the next part of a stream, whose earlier parts gave `to` bytes. Says how
 * far it got in both, as it leaves a tag that the part cuts off to the next.
 */
export function unpackSnappy(
  source: Uint8Array,
  target: Uint8Array,
  { to = 0, isFirst = true, isLast = true } = {},
): { from: number; to: number } {
  const input = viewOf(source), output = viewOf(target);
  const end = source.length, size = target.length;
  const preamble = { view: input, offset: 0 };
  if (isFirst && readVarInt(preamble) !== size) invalid();
  let from = preamble.offset;
  for (const stop = isLast ? end : end - TAG_BYTES; from < stop;) {
    const start = from, tag = source[from++], kind = tag & 3;
    let length = (tag >>> 2) + 1;
    if (kind === LITERAL) {
      if (length >= LONG_LITERAL) {
        const bytes = length - LONG_LITERAL + 1;
        length = 1;
        for (let i = 0; i < bytes; i++) length += source[from++] * 256 ** i;
      }
      if (!(to + length <= size)) invalid();
      if (from + length > end) return isLast ? invalid() : { from: start, to };
      if (length <= STRIDE && from + STRIDE <= end && to + STRIDE <= size) {
        output.setInt32(to, input.getInt32(from, true), true);
        output.setInt32(to + 4, input.getInt32(from + 4, true), true);
      } else if (length < LONG_LITERAL) {
        for (let i = 0; i < length; i++) target[to + i] = source[from + i];
      } else target.set(source.subarray(from, from + length), to);
      from += length;
      to += length;
      continue;
    }
    let back: number;
    if (kind === NEAR_COPY) {
      length = ((tag >>> 2) & 7) + 4;
      back = (tag >>> 5) << 8 | source[from++];
    } else if (kind === COPY) {
      back = input.getUint16(from, true);
      from += 2;
    } else {
      back = input.getInt32(from, true);
      from += 4;
    }
    if (back <= 0 || back > to || to + length > size) invalid();
    if (back >= 4 && to + length + STRIDE <= size) {
      for (let at = to; at < to + length; at += STRIDE) {
        output.setInt32(at, output.getInt32(at - back, true), true);
        output.setInt32(at + 4, output.getInt32(at + 4 - back, true), true);
      }
    } else {
      for (let at = to; at < to + length; at++) target[at] = target[at - back];
    }
    to += length;
  }
  return isLast && (from !== end || to !== size) ? invalid() : { from, to };
}
