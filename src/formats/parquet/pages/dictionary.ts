// Looks the keys of a page up in the dictionary of its chunk.

import type { CompressionCodec } from "../../../base/deps/hyparquet.ts";
import { type Bytes, copyBytes, Values, VARYING, wordsOf } from "./buffers.ts";
import type { Leaf, PageDecoder } from "./data_page.ts";
import { valueDecoder } from "./encodings.ts";
import { Hybrid } from "./hybrid.ts";
import type { PageFile, PageParts } from "./page_file.ts";
import type { PageHeader } from "./page_header.ts";

function unknownKey(): never {
  throw new Error("a key is not in its dictionary");
}

/** Copies the words of the keys from `at` on, and stops at one that has none. */
type Gather = (
  keys: Int32Array,
  at: number,
  from: Int32Array,
  to: Int32Array,
) => number;

const gatherWords: Gather = (keys, at, from, to) => {
  const count = keys.length | 0, size = from.length | 0;
  for (; at < count; at++) {
    const key = keys[at];
    if (key < 0 || key >= size) break;
    to[at] = from[key];
  }
  return at;
};

const gatherPairs: Gather = (keys, at, from, to) => {
  const count = keys.length | 0, size = from.length >> 1;
  for (; at < count; at++) {
    const key = keys[at];
    if (key < 0 || key >= size) break;
    to[at << 1] = from[key << 1];
    to[at << 1 | 1] = from[key << 1 | 1];
  }
  return at;
};

const GATHERS: Partial<Record<number, Gather>> = {
  4: gatherWords,
  8: gatherPairs,
};

function lookUpBytes(keys: Int32Array, known: Values, out: Values): void {
  const { width, count: size, ends, bytes: { content } } = known;
  const checked = (key: number) => key >= 0 && key < size ? key : unknownKey();
  if (width !== VARYING) {
    const target = out.addFixed(keys.length);
    for (let i = 0; i < keys.length; i++) {
      copyBytes(content, checked(keys[i]) * width, width, target, i * width);
    }
    return;
  }
  const target = out.addEnds(keys.length);
  for (let i = 0; i < keys.length; i++) {
    const key = checked(keys[i]), start = key > 0 ? ends[key - 1] : 0;
    target[i] = out.append(content, start, ends[key] - start);
  }
}

/** Where the pages of a leaf come from. */
export interface Source {
  readonly file: PageFile;
  readonly codec: CompressionCodec;
  readonly leaf: Leaf;
}

/** Decodes a whole dictionary page, by way of the room. */
export async function readDictionary(
  { file, codec, leaf }: Source,
  header: PageHeader,
  room: Bytes,
  out: Values,
): Promise<Values> {
  const { bytes } = await file.body(header, codec, room);
  const decode = valueDecoder(bytes, "PLAIN", leaf, header.slots);
  decode(header.slots, out.reset(leaf.width));
  return out;
}

/**
 * Writers list values in the order of their first use. So a large dictionary of
 * numbers, which a wide table may read many times, is read only as far as needed.
 */
export class Dictionary {
  readonly values = new Values();
  #parts: PageParts | undefined;

  async open(
    source: Source,
    header: PageHeader | undefined,
    room: Bytes,
  ): Promise<void> {
    const { file, codec, leaf: { width } } = source;
    const values = this.values.reset(width);
    this.#parts = undefined;
    if (!header) return;
    if (GATHERS[width] && header.unpackedSize === header.slots * width) {
      this.#parts = file.parts(header, codec, values.bytes);
    }
    if (this.#parts) values.bytes.length = 0;
    else await readDictionary(source, header, room, values);
  }

  /** Decodes a page from its value `first` on, with the room for its keys. */
  decoder(bytes: Uint8Array, first: number, room: Bytes): PageDecoder {
    const reader = new Hybrid(bytes.subarray(1), bytes[0] ?? 0);
    reader.skip(first);
    return (count, out) => {
      const keys = wordsOf(room.renew(4 * count));
      reader.read(keys);
      return this.#lookUp(keys, out);
    };
  }

  async #lookUp(keys: Int32Array, out: Values): Promise<void> {
    const { width, bytes } = this.values, gather = GATHERS[width];
    if (!gather) return lookUpBytes(keys, this.values, out);
    const target = wordsOf(out.addFixed(keys.length));
    let at = 0;
    while (
      (at = gather(keys, at, wordsOf(bytes.content), target)) < keys.length
    ) {
      const needed = (keys[at] + 1) * width;
      if (!this.#parts || needed <= 0) unknownKey();
      bytes.length = await this.#parts.reach(needed);
      if (bytes.length < needed) unknownKey();
    }
  }
}
