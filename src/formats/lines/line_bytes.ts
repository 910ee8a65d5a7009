// Builds lines of text as UTF-8, since a string per number costs more than all
// else in labelling.

import { NUMBER_BYTES, putShortest } from "./shortest_digits.ts";

/** Lines are handed on in pieces of about this size. */
const PIECE_BYTES = 256 * 1024;
/** Up to this length, a loop copies text sooner than a call of the encoder. */
const SHORT_TEXT = 24;
const NEWLINE = 10;

const encoder = new TextEncoder();

export class LineBytes {
  #bytes = new Uint8Array(1024);
  #view = new DataView(this.#bytes.buffer);
  #length = 0;
  /** Reading the length of a typed array each time is slower. */
  #capacity = this.#bytes.length;

  /** The bytes of the piece so far. */
  get length(): number {
    return this.#length;
  }

  /** Ends each row that `put` adds. A piece is whole lines, and is then reused. */
  *lines(rows: number, put: (row: number) => void): Generator<Uint8Array> {
    let row = 0;
    do {
      row = this.#fill(row, rows, put);
      yield this.#bytes.subarray(0, this.#length);
      this.#length = 0;
    } while (row < rows);
  }

  /** Adds one ASCII character. */
  byte(code: number): void {
    this.#reserve(1);
    this.#bytes[this.#length++] = code;
  }

  text(text: string): void {
    this.#reserve(3 * text.length);
    const bytes = this.#bytes, at = this.#length;
    if (text.length <= SHORT_TEXT) {
      let i = 0;
      for (let code; i < text.length && (code = text.charCodeAt(i)) < 128;) {
        bytes[at + i++] = code;
      }
      if (i === text.length) return void (this.#length += i);
    }
    this.#length += encoder.encodeInto(text, bytes.subarray(at)).written;
  }

  /** Adds `values[index]` as `String` would. `rare` words NaN, −0 and extremes. */
  number(
    values: Float32Array | Float64Array,
    index: number,
    rare: (value: number) => string,
  ): void {
    this.#reserve(NUMBER_BYTES);
    const end = putShortest(this.#view, this.#length, values, index);
    if (end >= 0) this.#length = end;
    else this.text(rare(values[index]));
  }

  #fill(row: number, rows: number, put: (row: number) => void): number {
    for (; row < rows && this.#length < PIECE_BYTES; row++) {
      put(row);
      this.byte(NEWLINE);
    }
    return row;
  }

  #reserve(more: number): void {
    if (this.#length + more > this.#capacity) this.#grow(more);
  }

  #grow(more: number): void {
    const bytes = new Uint8Array(2 * this.#length + more);
    bytes.set(this.#bytes.subarray(0, this.#length));
    this.#bytes = bytes;
    this.#capacity = bytes.length;
    this.#view = new DataView(bytes.buffer);
  }
}
