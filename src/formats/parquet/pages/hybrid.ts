// Reads Parquet's mix of repeated and bit-packed small integers, a part at a time.

import { readVarInt } from "../../../base/deps/hyparquet.ts";
import { viewOf } from "../../bytes/byte_reader.ts";

/** A word of 32 bits holds this many at any offset within its first byte. */
const MAX_WORD_BITS = 25;

/** The bits that it takes to store numbers up to `max`. */
export function bitsFor(max: number): number {
  return 32 - Math.clz32(max);
}

/** A function of its own, so that the engine keeps every number an integer. */
function unpackWords(
  view: DataView,
  from: number,
  bit: number,
  width: number,
  target: Uint8Array | Int32Array,
  at: number,
  end: number,
): void {
  const mask = (1 << width) - 1;
  for (; at < end; at++, bit = bit + width | 0) {
    target[at] = view.getInt32(from + (bit >>> 3), true) >> (bit & 7) & mask;
  }
}

export class Hybrid {
  readonly #bytes: Uint8Array;
  readonly #cursor: { view: DataView; offset: number };
  readonly #width: number;
  /** Of the current run: what is left, and its value unless it is packed. */
  #left = 0;
  #value: number | null = null;
  /** Of a packed run: the bits of the cursor's byte that are used up. */
  #shift = 0;

  constructor(bytes: Uint8Array, width: number) {
    if (!(width <= 32)) throw new Error("impossible bit width");
    this.#bytes = bytes;
    this.#cursor = { view: viewOf(bytes), offset: 0 };
    this.#width = width;
  }

  /** Passes over the next `count` numbers, if they are one run of `value`. */
  skipRun(value: number, count: number): boolean {
    while (this.#left === 0) this.#nextRun();
    if (this.#value !== value || this.#left < count) return false;
    this.#left -= count;
    return true;
  }

  /** Passes over the next `count` numbers. */
  skip(count: number): void {
    while (count > 0) {
      while (this.#left === 0) this.#nextRun();
      const part = Math.min(count, this.#left);
      if (this.#value === null) this.#passBits(part * this.#width);
      this.#left -= part;
      count -= part;
    }
  }

  /** Fills the target with the next numbers. */
  read(target: Uint8Array | Int32Array): void {
    for (let at = 0; at < target.length;) {
      while (this.#left === 0) this.#nextRun();
      const end = Math.min(target.length, at + this.#left);
      if (this.#value === null) this.#unpack(target, at, end);
      else target.fill(this.#value, at, end);
      this.#left -= end - at;
      at = end;
    }
  }

  #nextRun(): void {
    const cursor = this.#cursor, header = readVarInt(cursor);
    const isPacked = (header & 1) === 1;
    this.#left = (header >>> 1) * (isPacked ? 8 : 1);
    this.#value = null;
    if (isPacked && this.#width > 0) return;
    let value = 0;
    for (let bit = 0; bit < this.#width; bit += 8) {
      value |= cursor.view.getUint8(cursor.offset++) << bit;
    }
    this.#value = value;
  }

  #passBits(count: number): void {
    const bits = this.#shift + count;
    this.#cursor.offset += Math.floor(bits / 8);
    this.#shift = bits & 7;
  }

  #unpack(target: Uint8Array | Int32Array, at: number, end: number): void {
    const bytes = this.#bytes, width = this.#width, shift = this.#shift;
    const { view, offset } = this.#cursor, bits = (end - at) * width;
    const spareBits = 8 * (bytes.length - offset) - shift - bits;
    if (spareBits < 0) throw new Error("a run is cut off");
    // Near the end, and for wide numbers, a word would not do.
    const slow = width > MAX_WORD_BITS ? Infinity : spareBits < 32 ? 32 : 0;
    const stop = Math.max(at, end - slow) | 0;
    unpackWords(view, offset | 0, shift, width, target, at | 0, stop);
    for (let i = stop; i < end; i++) {
      const bit = shift + (i - at) * width;
      const from = offset + (bit >>> 3), used = bit & 7;
      let value = bytes[from] >>> used;
      for (let byte = 1; 8 * byte - used < width; byte++) {
        value |= bytes[from + byte] << (8 * byte - used);
      }
      target[i] = value & -1 >>> (32 - width);
    }
    this.#passBits(bits);
  }
}
