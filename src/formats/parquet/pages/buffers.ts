// Buffers that are filled again and again, so that reading makes no garbage.

import { NO_BYTES } from "../../bytes/byte_reader.ts";

/** Offsets in Arrow and sizes in Parquet are 32-bit and signed. */
const MAX_BYTES = 2 ** 31 - 1;

export class Bytes {
  /** Has room past `length`, and is replaced when it grows. */
  array: Uint8Array<ArrayBuffer> = NO_BYTES;
  length = 0;

  /** Makes room for a content of this size. */
  reserve(size: number): void {
    if (size <= this.array.length) return;
    const larger = new Uint8Array(Math.ceil(size / 8) * 8);
    if (this.length > 0) larger.set(this.content);
    this.array = larger;
  }

  /** Lengthens the content, and gives where the new part starts. */
  grow(count: number): number {
    const start = this.length, end = start + count;
    if (!(count >= 0 && end <= MAX_BYTES)) {
      throw new Error(`${count} more bytes cannot be held`);
    }
    if (end > this.array.length) {
      this.reserve(Math.max(end, 2 * start) + (end >> 4));
    }
    this.length = end;
    return start;
  }

  /** Lengthens the content, and gives the new part, which is not cleared. */
  extend(count: number): Uint8Array<ArrayBuffer> {
    const start = this.grow(count);
    return this.array.subarray(start, this.length);
  }

  /** Replaces the content with room for `count` bytes. */
  renew(count: number): Uint8Array<ArrayBuffer> {
    this.length = 0;
    return this.extend(count);
  }

  /** Takes a part of another's content as its own, without a copy. */
  borrow({ array }: Bytes, start: number, end: number): void {
    this.array = array.subarray(start, end);
    this.length = end - start;
  }

  get content(): Uint8Array<ArrayBuffer> {
    return this.array.subarray(0, this.length);
  }
}

/** Views aligned bytes as 32-bit words. */
export function wordsOf(
  { buffer, byteOffset, length }: Uint8Array,
): Int32Array {
  return new Int32Array(buffer, byteOffset, length >>> 2);
}

/** Below this length, a loop copies faster than a call of `set`. */
const SHORT_COPY = 32;

export function copyBytes(
  source: Uint8Array,
  start: number,
  length: number,
  target: Uint8Array,
  at: number,
): void {
  if (length > SHORT_COPY) {
    target.set(source.subarray(start, start + length), at);
  } else for (let i = 0; i < length; i++) target[at + i] = source[start + i];
}

export function countOf(levels: Uint8Array, wanted: number): number {
  let count = 0;
  for (let i = 0; i < levels.length; i++) if (levels[i] === wanted) count++;
  return count;
}

/** The width of values that differ in length. */
export const VARYING = -1;

/** Values as Parquet stores them, end to end and without nulls. */
export class Values {
  readonly bytes = new Bytes();
  readonly #ends = new Bytes();
  /** In bytes, of which a boolean takes one. */
  width = VARYING;
  count = 0;

  reset(width: number): this {
    this.width = width;
    this.count = this.bytes.length = this.#ends.length = 0;
    return this;
  }

  /** Where each value of varying width ends. */
  get ends(): Int32Array {
    return wordsOf(this.#ends.content);
  }

  get heldBytes(): number {
    return this.bytes.array.length + this.#ends.array.length;
  }

  /** Stands for `count` of the source's values, whose bytes it shares. */
  borrow(source: Values, first: number, count: number): void {
    const { width } = this.reset(source.width);
    if (width !== VARYING) {
      this.count = count;
      return this.bytes.borrow(
        source.bytes,
        first * width,
        (first + count) * width,
      );
    }
    const { ends } = source,
      start = ends[first - 1] ?? 0,
      own = this.addEnds(count);
    for (let i = 0; i < count; i++) own[i] = ends[first + i] - start;
    this.bytes.borrow(source.bytes, start, start + (own[count - 1] ?? 0));
  }

  /** Adds values of fixed width, and gives their bytes to fill in. */
  addFixed(count: number): Uint8Array {
    this.count += count;
    return this.bytes.extend(count * this.width);
  }

  /** Adds values of varying width, and gives their ends to fill in. */
  addEnds(count: number): Int32Array {
    this.count += count;
    return wordsOf(this.#ends.extend(4 * count));
  }

  /** Adds the bytes of one value of varying width, and gives its end. */
  append(source: Uint8Array, start: number, length: number): number {
    if (start + length > source.length) throw new Error("a value is cut off");
    const at = this.bytes.grow(length);
    copyBytes(source, start, length, this.bytes.array, at);
    return at + length;
  }
}
