import { DualmeansError } from "../../base/errors.ts";
import { subject } from "../../base/text/messages.ts";
import { MAX_LINE_BYTES } from "../frames/limits.ts";
import type { ByteReader } from "./byte_reader.ts";

export const LF = 10;
export const CR = 13;

/** Small enough to stay in cache while its columns are parsed one by one. */
const START_BYTES = 1024 * 1024;

/** The lines that a format is judged by. Wide ones make the sample grow. */
const SAMPLE_LINES = 100;
const LEAST_SAMPLE_LINES = 8;
const SAMPLE_BYTES = 64 * 1024;
const MAX_SAMPLE_BYTES = 4 * 1024 * 1024;

/**
 * Slides over text in whole lines. It is always filled to the brim, so what it
 * shows depends on the text alone, never on how the bytes arrived.
 */
export class LineWindow {
  /** Whole lines, the last with a line end. Valid until the next `advance`. */
  bytes: Uint8Array = new Uint8Array(0);
  /** Whether `bytes` reaches the end of the text. */
  isLast = false;
  readonly #reader: ByteReader;
  #buffer = new Uint8Array(START_BYTES);
  #filled = 0;

  constructor(reader: ByteReader) {
    this.#reader = reader;
  }

  /** Whether the window has room to show more at once. */
  get canGrow(): boolean {
    return this.#buffer.length < MAX_LINE_BYTES;
  }

  /**
   * Drops the bytes that were used, or grows if none were, and reads on.
   * `location` names the line that the window starts with afterwards.
   */
  async advance(used: number, location: string): Promise<void> {
    if (used === 0 && this.#filled > 0) this.#grow(location);
    this.#buffer.copyWithin(0, used, this.#filled);
    this.#filled -= used;
    const buffer = this.#buffer;
    this.#filled += await this.#reader.fill(buffer.subarray(this.#filled));
    this.isLast = this.#filled < buffer.length;
    let end = this.#filled;
    if (this.isLast) {
      if (end > 0 && buffer[end - 1] !== LF) buffer[end++] = LF;
    } else {
      // A final CR may be the first half of a CRLF.
      if (buffer[end - 1] === CR) end--;
      while (end > 0 && buffer[end - 1] !== LF && buffer[end - 1] !== CR) end--;
    }
    this.bytes = buffer.subarray(0, end);
  }

  #grow(location: string): void {
    if (!this.canGrow) {
      throw new DualmeansError(
        "LIMIT_EXCEEDED",
        `${subject(location)} runs on past the limit of ${MAX_LINE_BYTES} ` +
          "bytes. Close any open quote, and write one row per line.",
      );
    }
    const larger = new Uint8Array(this.#buffer.length * 2);
    larger.set(this.#buffer);
    this.#buffer = larger;
  }
}

/** Calls `visit` for each line in a window's bytes, without its line end. */
export function forEachLine(
  bytes: Uint8Array,
  visit: (start: number, end: number) => void,
): void {
  for (let start = 0, end = 0; start < bytes.length; start = ++end) {
    while (bytes[end] > CR || (bytes[end] !== LF && bytes[end] !== CR)) end++;
    visit(start, end);
    if (bytes[end] === CR && bytes[end + 1] === LF) end++;
  }
}

/** The first lines that are not blank, which stay in the reader. */
export async function firstLines(reader: ByteReader): Promise<string[]> {
  for (let length = SAMPLE_BYTES;; length *= 4) {
    const bytes = await reader.peek(length), isWhole = bytes.length < length;
    const lines = new TextDecoder().decode(bytes).split(
      /[\r\n]+/,
      SAMPLE_LINES + 1,
    );
    if (!isWhole) lines.pop();
    const filled = lines.filter((line) => line.trim());
    const isEnough = filled.length >= LEAST_SAMPLE_LINES ||
      length >= MAX_SAMPLE_BYTES;
    if (isWhole || isEnough) return filled;
  }
}
