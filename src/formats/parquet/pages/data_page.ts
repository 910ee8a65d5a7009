// Reads one data page in parts. Each of its slots has two levels: repetition says
// in which list the slot starts a new item (0 for a new row), and definition says
// how many of the optional fields above it are there.

import type { SchemaElement } from "../../../base/deps/hyparquet.ts";
import { NO_BYTES, viewOf } from "../../bytes/byte_reader.ts";
import { Bytes, Values } from "./buffers.ts";
import type { Decoder } from "./encodings.ts";
import { bitsFor, Hybrid } from "./hybrid.ts";
import type { PageBody } from "./page_file.ts";
import type { PageHeader } from "./page_header.ts";

/** The most slots in one part, so that no buffer grows with the page. */
export const PART_SLOTS = 32_768;

/** A column as Parquet stores it: one field at the tip of the schema's tree. */
export interface Leaf {
  readonly type: SchemaElement["type"];
  /** As in `Values`. */
  readonly width: number;
  readonly maxRepetition: number;
  readonly maxDefinition: number;
}

/** What a leaf holds for some whole rows. */
export class Slots {
  readonly repetitions = new Bytes();
  /** Empty for as long as every slot has a value. */
  readonly definitions = new Bytes();
  readonly values = new Values();
  /** The slot at which each row starts, if the leaf is in a list. */
  readonly rowStarts: number[] = [];
  count = 0;

  reset(width: number): this {
    this.count = this.repetitions.length = this.definitions.length = 0;
    this.rowStarts.length = 0;
    this.values.reset(width);
    return this;
  }
}

/** Adds the page's next `count` values to `out`, maybe after reading more. */
export type PageDecoder = (count: number, out: Values) => void | Promise<void>;

const discarded = new Slots();

/** Moves a decoder past values that it has no faster way to skip. */
export function discard(
  decode: Decoder,
  count: number,
  width: number,
): Decoder {
  for (; count > 0; count -= PART_SLOTS) {
    decode(Math.min(count, PART_SLOTS), discarded.values.reset(width));
  }
  return decode;
}

export class DataPage {
  /** The slots that have not been taken. */
  left: number;
  readonly #maxDefinition: number;
  readonly #repetitions: Hybrid | null;
  readonly #definitions: Hybrid | null;
  readonly #openDecoder: () => PageDecoder;
  readonly #window: Bytes;
  #decoder: PageDecoder | undefined;
  #skippedValues = 0;
  #ahead: Uint8Array = NO_BYTES;

  constructor(
    { slots, levelSizes, levelEncodings }: PageHeader,
    { levels, bytes }: PageBody,
    { maxRepetition, maxDefinition }: Leaf,
    window: Bytes,
    decoderOf: (values: Uint8Array, first: number) => PageDecoder,
  ) {
    const open = (max: number, kind: 0 | 1, stored?: Uint8Array) => {
      if (max === 0) return null;
      // Writers have disagreed on the order of its bits.
      if (levelEncodings?.[kind] === "BIT_PACKED") {
        throw new Error("its levels have the obsolete encoding BIT_PACKED");
      }
      if (!stored) {
        const end = 4 + viewOf(bytes).getUint32(0, true);
        [stored, bytes] = [bytes.subarray(4, end), bytes.subarray(end)];
      }
      return new Hybrid(stored, bitsFor(max));
    };
    const split = levelSizes?.[0];
    this.#repetitions = open(
      maxRepetition,
      0,
      levelSizes && levels.subarray(0, split),
    );
    this.#definitions = open(
      maxDefinition,
      1,
      levelSizes && levels.subarray(split),
    );
    this.#maxDefinition = maxDefinition;
    this.#window = window;
    this.#openDecoder = () => decoderOf(bytes, this.#skippedValues);
    this.left = slots;
  }

  /** The repetition levels of some of the next slots. */
  peek(): Uint8Array {
    if (this.#ahead.length === 0) {
      this.#ahead = this.#window.renew(Math.min(this.left, PART_SLOTS));
      this.#repetitions!.read(this.#ahead);
    }
    return this.#ahead;
  }

  /** Passes over slots, before any is taken. */
  skip(count: number): void {
    this.#repetitions?.skip(count);
    this.left -= count;
    for (; count > 0; count -= PART_SLOTS) {
      this.#skippedValues += this.#takeDefinitions(
        Math.min(count, PART_SLOTS),
        discarded.reset(0),
      );
    }
  }

  /** Moves slots to `out`. In a list, they must have been peeked at. */
  take(count: number, out: Slots): void | Promise<void> {
    if (this.#repetitions) {
      out.repetitions.extend(count).set(this.#ahead.subarray(0, count));
      this.#ahead = this.#ahead.subarray(count);
    }
    const present = this.#takeDefinitions(count, out);
    out.count += count;
    this.left -= count;
    // A page of nulls may lack even the header of its encoding.
    if (present === 0) return;
    return (this.#decoder ??= this.#openDecoder())(present, out.values);
  }

  #takeDefinitions(count: number, out: Slots): number {
    const max = this.#maxDefinition, { definitions } = out;
    const wasFull = definitions.length === 0;
    if (!this.#definitions || this.#definitions.skipRun(max, count)) {
      if (!wasFull) definitions.extend(count).fill(max);
      return count;
    }
    if (wasFull) definitions.extend(out.count).fill(max);
    const levels = definitions.extend(count);
    this.#definitions.read(levels);
    let present = 0;
    for (let i = 0; i < count; i++) {
      if (levels[i] === max) present++;
      else if (levels[i] > max) throw new Error("a level is too high");
    }
    if (wasFull && present === count) definitions.length = 0;
    return present;
  }
}
