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

/** How far a stream has been unpacked. */
export interface Progress {
  /** The bytes that were used up, and those that they gave. */
  from: number;
  to: number;
  /** What is missing of a literal that the last part cut off. */
  literal: number;
}

/** Unpacks the part of a stream that starts at `progress.from`, and moves on. */
export function unpackSnappy(
  source: Uint8Array,
  target: Uint8Array,
  progress: Progress = { from: 0, to: 0, literal: 0 },
  isLast = true,
): void {
  const input = viewOf(source), output = viewOf(target);
  const end = source.length, size = target.length;
  let from = Math.min(progress.literal, end), to = progress.to + from;
  if (progress.from === 0) {
    const preamble = { view: input, offset: 0 };
    if (readVarInt(preamble) !== size) invalid();
    from = preamble.offset;
  } else {
    target.set(source.subarray(0, from), progress.to);
    progress.literal -= from;
  }
  for (const stop = isLast ? end : end - TAG_BYTES; from < stop;) {
    const tag = source[from++], kind = tag & 3;
    let length = (tag >>> 2) + 1;
    if (kind === LITERAL) {
      if (length >= LONG_LITERAL) {
        const bytes = length - LONG_LITERAL + 1;
        length = 0;
        for (let i = 0; i < bytes; i++) length |= source[from++] << 8 * i;
        if (length++ < 0) invalid();
      }
      if (!(to + length <= size)) invalid();
      if (from + length > end) {
        if (isLast) invalid();
        progress.literal = from + length - end;
        length = end - from;
      }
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
  if (isLast && (from !== end || to !== size)) invalid();
  progress.from += from;
  progress.to = to;
}
