/** Reads some bytes into the target, and gives their number; 0 at the end. */
export type ReadBytes = (target: Uint8Array) => Promise<number>;

/** Bytes that can be read in any order, one read at a time. */
export interface RandomAccess {
  readonly size: number;
  /** Fills the whole target, or fails. */
  readAt(position: number, target: Uint8Array): Promise<void>;
}

/** An input that has been opened, and whose opener closes it. */
export interface ByteInput {
  readonly origin: string;
  readonly reader: ByteReader;
  /** Gives the rest of this reader, or one derived from it, in any order. */
  randomAccess(reader: ByteReader): Promise<RandomAccess>;
}

/** Shared, since even an empty array is slow to allocate. */
export const NO_BYTES: Uint8Array<ArrayBuffer> = new Uint8Array(0);

/** Reads bytes in order, straight into the caller's buffers. */
export class ByteReader {
  readonly #read: ReadBytes;
  #peeked: Uint8Array = NO_BYTES;
  #hasEnded = false;

  constructor(read: ReadBytes) {
    this.#read = read;
  }

  /** Reads bytes that are all in memory. */
  static of(bytes: Uint8Array): ByteReader {
    const reader = new ByteReader(() => Promise.resolve(0));
    reader.#peeked = bytes;
    return reader;
  }

  /** Reads from chunks, each of which is used up before the next is asked for. */
  static from(chunks: AsyncIterable<Uint8Array>): ByteReader {
    const iterator = chunks[Symbol.asyncIterator]();
    let rest: Uint8Array = new Uint8Array(0);
    return new ByteReader(async (target) => {
      while (rest.length === 0) {
        const next = await iterator.next();
        if (next.done) return 0;
        rest = next.value;
      }
      const part = rest.subarray(0, target.length);
      target.set(part);
      rest = rest.subarray(part.length);
      return part.length;
    });
  }

  /** Reads a part of a file. Several such readers may take turns. */
  static within(file: RandomAccess, start: number, end: number): ByteReader {
    return new ByteReader(async (target) => {
      const part = target.subarray(0, Math.max(0, end - start));
      if (part.length > 0) await file.readAt(start, part);
      start += part.length;
      return part.length;
    });
  }

  /** Fills the target, short only at the end, and gives the bytes read. */
  async fill(target: Uint8Array): Promise<number> {
    let filled = Math.min(this.#peeked.length, target.length);
    if (filled > 0) {
      target.set(this.#peeked.subarray(0, filled));
      this.#peeked = this.#peeked.subarray(filled);
    }
    while (filled < target.length && !this.#hasEnded) {
      const count = await this.#read(target.subarray(filled));
      this.#hasEnded = count === 0;
      filled += count;
    }
    return filled;
  }

  /** Up to `length` of the next bytes, which are then read again. */
  async peek(length: number): Promise<Uint8Array> {
    if (this.#peeked.length < length) {
      this.#peeked = await this.take(length);
    }
    return this.#peeked.subarray(0, length);
  }

  /** The next bytes in a new buffer, which is short only at the end. */
  async take(length: number): Promise<Uint8Array> {
    const bytes = new Uint8Array(length);
    return bytes.subarray(0, await this.fill(bytes));
  }

  /** The remaining bytes, in new buffers. */
  async *chunks(): AsyncGenerator<Uint8Array> {
    while (true) {
      const chunk = await this.take(256 * 1024);
      if (chunk.length === 0) return;
      yield chunk;
    }
  }
}

/** Views bytes for reading little-endian numbers. */
export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Whether the bytes start with the text, taken as one byte per character. */
export function startsWith(bytes: Uint8Array, text: string): boolean {
  return [...text].every((char, i) => bytes[i] === char.charCodeAt(0));
}
