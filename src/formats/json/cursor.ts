// Walks through JSON of any length, and holds only the values that it is at.

import { checkLimit, damaged } from "../../base/text/messages.ts";
import type { ByteReader } from "../bytes/byte_reader.ts";
import { decodeText, tryUtf8 } from "../bytes/encodings.ts";
import { MAX_LINE_BYTES } from "../frames/limits.ts";
import { invalidJson, parseJson, toStrictJson } from "./parse_json.ts";
import {
  CLOSE_ARRAY,
  CLOSE_OBJECT,
  COLON,
  COMMA,
  isGap,
  OPEN_ARRAY,
  OPEN_OBJECT,
  Scanner,
} from "./scanner.ts";

const START_BYTES = 256 * 1024;

/** Where JSON comes from. */
export interface JsonSource {
  readonly origin: string;
  /** Called when text is not UTF-8. */
  onGuess(): void;
}

export class JsonCursor {
  readonly #reader: ByteReader;
  readonly #source: JsonSource;
  #bytes: Uint8Array;
  /** The bytes that are read but not yet used. */
  #at = 0;
  #end = 0;
  #dropped = 0;

  constructor(reader: ByteReader, source: JsonSource, room = START_BYTES) {
    this.#reader = reader;
    this.#source = source;
    this.#bytes = new Uint8Array(room);
  }

  /** How many bytes have been used. */
  get position(): number {
    return this.#dropped + this.#at;
  }

  /** The next byte that is no gap, or −1 at the end. */
  async peek(): Promise<number> {
    do {
      while (this.#at < this.#end && isGap(this.#bytes[this.#at])) this.#at++;
    } while (this.#at === this.#end && await this.#readOn());
    return this.#at < this.#end ? this.#bytes[this.#at] : -1;
  }

  /** Steps over this byte if it comes next. */
  async accept(byte: number): Promise<boolean> {
    const isNext = await this.peek() === byte;
    if (isNext) this.#at++;
    return isNext;
  }

  /** Refuses anything after a document. */
  async expectEnd(): Promise<void> {
    if (await this.peek() >= 0) throw this.#unexpected();
  }

  /** The array or object that comes next. */
  async container(location: () => string): Promise<unknown> {
    const first = await this.peek();
    if (first !== OPEN_ARRAY && first !== OPEN_OBJECT) throw this.#unexpected();
    const length = await this.#find("close", 1) + 1;
    return this.#parse(this.#at, this.#at += length, location);
  }

  /** The key of a member, after which its value comes next. */
  async #key(): Promise<string> {
    const length = await this.#find("next", 0);
    const { origin } = this.#source;
    const key = this.#parse(this.#at, this.#at += length, () => origin);
    if (typeof key === "string" && await this.accept(COLON)) return key;
    throw this.#unexpected();
  }

  /** Steps over a member's value, however long, and counts what it holds. */
  async skipValue(): Promise<number> {
    const isContainer = await this.accept(OPEN_ARRAY) ||
      await this.accept(OPEN_OBJECT);
    const first = await this.peek(), scanner = new Scanner();
    let count = first === CLOSE_ARRAY || first === CLOSE_OBJECT ? 0 : 1;
    while (true) {
      const stop = scanner.next(this.#bytes, this.#at, this.#end);
      if (stop < 0) {
        this.#at = this.#end;
        if (!await this.#readOn()) throw this.#cutOff();
        continue;
      }
      this.#at = isContainer ? stop + 1 : stop;
      if (!isContainer) return 0;
      if (this.#bytes[stop] === COMMA) count++;
      else if (this.#bytes[stop] !== COLON) return count;
    }
  }

  /** The keys of the object that comes next. Use or skip each one's value. */
  async *keys(): AsyncGenerator<string> {
    if (!await this.accept(OPEN_OBJECT)) throw this.#unexpected();
    if (await this.accept(CLOSE_OBJECT)) return;
    do yield await this.#key(); while (await this.accept(COMMA));
    if (!await this.accept(CLOSE_OBJECT)) throw this.#unexpected();
  }

  /**
   * The items of the array that comes next, in batches. Those of an object
   * are its keys and values in turn, in the order of the text.
   */
  async *items(): AsyncGenerator<unknown[]> {
    const isObject = await this.accept(OPEN_OBJECT);
    if (!isObject && !await this.accept(OPEN_ARRAY)) throw this.#unexpected();
    const closer = isObject ? CLOSE_OBJECT : CLOSE_ARRAY;
    const perRow = isObject ? 2 : 1, scanner = new Scanner();
    if (await this.accept(closer)) return;
    const stops: number[] = [];
    for (let scanned = 0, rows = 0;;) {
      const bytes = this.#bytes, at = this.#at;
      let stop = at + scanned - 1, isClosed = false;
      while (
        !isClosed && (stop = scanner.next(bytes, stop + 1, this.#end)) >= 0
      ) {
        const endsKey = isObject && stops.length % 2 === 0;
        isClosed = !endsKey && bytes[stop] === closer;
        if (!isClosed && bytes[stop] !== (endsKey ? COLON : COMMA)) {
          this.#at = stop;
          throw this.#unexpected();
        }
        bytes[stop] = COMMA;
        stops.push(stop - at);
      }
      const whole = stops.splice(0, stops.length - stops.length % perRow);
      if (whole.length > 0) {
        const batch = this.#parseItems(whole, rows, perRow);
        const used = whole.at(-1)! + 1;
        // A key may be left, whose value is not yet whole.
        if (stops.length > 0) stops[0] -= used;
        this.#at += used;
        rows += whole.length / perRow;
        yield batch;
      }
      if (isClosed) return;
      scanned = this.#end - this.#at;
      if (!await this.#readOn()) throw this.#cutOff();
    }
  }

  /** Parses all in one call, and one by one only to find or contain a fault. */
  #parseItems(stops: number[], rowsBefore: number, perRow: number): unknown[] {
    const at = this.#at, { origin } = this.#source;
    const text = tryUtf8(this.#bytes.subarray(at, at + stops.at(-1)!));
    try {
      const items = text && parseJson(`[${toStrictJson(text)}]`, String);
      if (Array.isArray(items) && items.length === stops.length) return items;
    } catch {
      // The fault is met again below, where its row is known.
    }
    return stops.map((stop, i) =>
      this.#parse(
        i > 0 ? at + stops[i - 1] + 1 : at,
        at + stop,
        () => `row ${rowsBefore + Math.floor(i / perRow) + 1} of ${origin}`,
      )
    );
  }

  #parse(start: number, end: number, location: () => string): unknown {
    const bytes = this.#bytes.subarray(start, end), text = tryUtf8(bytes);
    if (text === null) this.#source.onGuess();
    return parseJson(toStrictJson(text ?? decodeText(bytes)), location);
  }

  /** How far ahead a scan stops, with all bytes up to there kept. */
  async #find(scan: "next" | "close", scanned: number): Promise<number> {
    const scanner = new Scanner();
    while (true) {
      const stop = scanner[scan](this.#bytes, this.#at + scanned, this.#end);
      if (stop >= 0) return stop - this.#at;
      scanned = this.#end - this.#at;
      if (!await this.#readOn()) throw this.#cutOff();
    }
  }

  /** Drops what was used, or grows if nothing was. False at the end. */
  async #readOn(): Promise<boolean> {
    const kept = this.#bytes.subarray(this.#at, this.#end);
    if (kept.length === this.#bytes.length) {
      const what = `the size of one value in ${this.#source.origin}`;
      checkLimit(
        what,
        kept.length + 1,
        MAX_LINE_BYTES,
        "write one row per line",
      );
      this.#bytes = new Uint8Array(Math.min(2 * kept.length, MAX_LINE_BYTES));
    }
    this.#bytes.set(kept);
    this.#dropped += this.#at;
    this.#at = 0;
    this.#end = kept.length +
      await this.#reader.fill(this.#bytes.subarray(kept.length));
    return this.#end > kept.length;
  }

  #cutOff(): Error {
    return damaged(this.#source.origin, "its JSON is cut off, or not closed");
  }

  #unexpected(): Error {
    if (this.#at >= this.#end) return this.#cutOff();
    const found = JSON.stringify(String.fromCharCode(this.#bytes[this.#at]));
    return invalidJson(this.#source.origin, `a stray ${found}`);
  }
}
