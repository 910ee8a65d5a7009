// Reads Parquet's mix of repeated and bit-packed small integers, a part at a time.

import { readVarInt } from "../../../base/deps/hyparquet.ts";
import { viewOf } from "../../bytes/byte_reader.ts";

/** A word of 32 bits holds this many at any offset within its first byte. */
const MAX_WORD_BITS = 25;

/** The bits that it takes to store numbers up to `max`. */
export function bitsFor(max: number): number {
  return 32 - Math.clz32(max);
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

  #unpack(target: Uint8Array | Int32Array, at: number, end: number): void {
    const bytes = this.#bytes, width = this.#width, { view } = this.#cursor;
    let from = this.#cursor.offset, shift = this.#shift;
    if (from + (shift + (end - at) * width) / 8 > bytes.length) {
      throw new Error("a run is cut off");
    }
    const mask = 2 ** width - 1 | 0;
    const words = width > MAX_WORD_BITS
      ? 0
      : Math.min(end - at, (8 * (bytes.length - from - 4) - shift) / width | 0);
    for (const stop = at + words; at < stop; at++, shift += width) {
      target[at] = view.getInt32(from + (shift >>> 3), true) >>> (shift & 7) &
        mask;
    }
    from += shift >>> 3;
    shift &= 7;
    // Near the end, and for wide numbers, a word would not do.
    for (; at < end; at++) {
      let value = bytes[from] >>> shift;
      for (let i = 1; 8 * i - shift < width; i++) {
        value |= bytes[from + i] << (8 * i - shift);
      }
      target[at] = value & mask;
      shift += width;
      from += shift >>> 3;
      shift &= 7;
    }
    this.#cursor.offset = from;
    this.#shift = shift;
  }
}
