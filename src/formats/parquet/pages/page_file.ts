// Finds, checks and unpacks the pages of a file, one at a time.

import { crc32 } from "node:zlib";
import type { CompressionCodec } from "../../../base/deps/hyparquet.ts";
import { NO_BYTES, type RandomAccess } from "../../bytes/byte_reader.ts";
import { Bytes } from "./buffers.ts";
import { CODECS, roomFor } from "./codecs.ts";
import { type PageHeader, parseHeader } from "./page_header.ts";
import { unpackSnappy } from "./snappy.ts";

/** Most headers are short, but their statistics may hold whole values. */
const HEADER_BYTES = [256, 16_384, 16 * 1024 * 1024];

/** A larger read goes by way of another thread, and of a copy as large as itself. */
export const READ_BYTES = 128 * 1024;

export interface PageBody {
  /** Empty in version 1, whose levels are packed along with the values. */
  readonly levels: Uint8Array;
  readonly bytes: Uint8Array;
}

/** A page that is unpacked only as far as it is needed. */
export interface PageParts {
  readonly bytes: Uint8Array;
  /** Fills in at least `length` of the bytes, and gives how many are there. */
  reach(length: number): Promise<number>;
}

export class PageFile {
  readonly #file: RandomAccess;
  readonly #end: number;
  readonly #packed = new Bytes();

  /** No page may reach past `end`, where the footer starts. */
  constructor(file: RandomAccess, end: number) {
    this.#file = file;
    this.#end = end;
  }

  async header(position: number): Promise<PageHeader> {
    let fault: unknown;
    for (const wanted of position >= 0 ? HEADER_BYTES : []) {
      const length = Math.min(wanted, this.#end - position);
      if (length <= 0) break;
      const bytes = this.#packed.renew(length);
      await this.#file.readAt(position, bytes);
      try {
        const header = parseHeader(bytes, position);
        if (header.end <= this.#end) return header;
        break;
      } catch (error) {
        fault = error;
      }
    }
    throw fault ?? new Error("a page lies outside the file");
  }

  /** The unpacked page, which lasts until the room is used again. */
  async body(
    header: PageHeader,
    codec: CompressionCodec,
    room: Bytes,
  ): Promise<PageBody> {
    const { start, end, crc, levelSizes, unpackedSize, isPacked } = header;
    const parts = this.parts(header, codec, room);
    if (parts) {
      await parts.reach(Infinity);
      return { levels: NO_BYTES, bytes: parts.bytes };
    }
    const unpack = isPacked && CODECS[codec];
    const stored = (unpack ? this.#packed : room).renew(end - start);
    for (let at = 0; at < stored.length; at += READ_BYTES) {
      await this.#file.readAt(start + at, stored.subarray(at, at + READ_BYTES));
    }
    if (crc !== undefined && (crc32(stored) | 0) !== crc) {
      throw new Error("a page's checksum fails");
    }
    const split = levelSizes ? levelSizes[0] + levelSizes[1] : 0;
    if (split > Math.min(stored.length, unpackedSize)) {
      throw new Error("a page's levels are longer than the page");
    }
    const levels = stored.subarray(0, split), rest = stored.subarray(split);
    if (!unpack) return { levels, bytes: rest };
    // A page of nulls may have no packed bytes at all.
    const bytes = unpackedSize === split
      ? NO_BYTES
      : await unpack(rest, unpackedSize - split, room);
    return { levels: split > 0 ? levels.slice() : NO_BYTES, bytes };
  }

  /**
   * Starts on a large page, if it can be unpacked in parts. DuckDB writes Snappy
   * pages of 100 MB, which are thus held only once.
   */
  parts(
    { start, end, crc, levelSizes, unpackedSize }: PageHeader,
    codec: CompressionCodec,
    room: Bytes,
  ): PageParts | undefined {
    const stored = end - start;
    if (codec !== "SNAPPY" || levelSizes || crc !== undefined) return undefined;
    if (stored <= READ_BYTES) return undefined;
    const bytes = roomFor({ length: stored }, unpackedSize, room);
    const progress = { from: 0, to: 0, literal: 0 };
    const reach = async (length: number) => {
      while (progress.to < length && progress.from < stored) {
        const left = stored - progress.from;
        const part = this.#packed.renew(Math.min(READ_BYTES, left));
        await this.#file.readAt(start + progress.from, part);
        unpackSnappy(part, bytes, progress, part.length === left);
      }
      return progress.to;
    };
    return { bytes, reach };
  }
}
