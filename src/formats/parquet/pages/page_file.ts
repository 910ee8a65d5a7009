// Finds, checks and unpacks the pages of a file, one at a time.

import { crc32 } from "node:zlib";
import {
  type CompressionCodec,
  deserializeTCompactProtocol,
  type Encoding,
  Encodings,
  PageTypes,
} from "../../../base/deps/hyparquet.ts";
import { type RandomAccess, viewOf } from "../../bytes/byte_reader.ts";
import { Bytes } from "./buffers.ts";
import { CODECS, roomFor } from "./codecs.ts";
import { unpackSnappy } from "./snappy.ts";

/** Most headers are short, but their statistics may hold whole values. */
const HEADER_BYTES = [256, 16_384, 16 * 1024 * 1024];

/** A larger read goes by way of another thread, and of a copy as large as itself. */
const READ_BYTES = 128 * 1024;

export interface PageHeader {
  readonly type: typeof PageTypes[number] | undefined;
  /** Where the body lies in the file. */
  readonly start: number;
  readonly end: number;
  readonly unpackedSize: number;
  readonly crc?: number;
  /** Its values, with one for each null and each empty list. */
  readonly slots: number;
  readonly encoding: Encoding | undefined;
  /** In version 2: the bytes of repetition and of definition levels. */
  readonly levelSizes?: readonly [number, number];
  readonly isPacked: boolean;
}

export interface PageBody {
  /** Empty in version 1, whose levels are packed along with the values. */
  readonly levels: Uint8Array;
  readonly bytes: Uint8Array;
}

function size(value: unknown): number {
  if (typeof value === "number" && value >= 0) return value;
  throw new Error("a page header has an impossible size");
}

/** The numbers of the fields are those of parquet.thrift. */
function parseHeader(bytes: Uint8Array, position: number): PageHeader {
  const reader = { view: viewOf(bytes), offset: 0 };
  const page = deserializeTCompactProtocol(reader);
  const type = PageTypes[page.field_1], start = position + reader.offset;
  const v2 = type === "DATA_PAGE_V2" ? page.field_8 : undefined;
  const v1 = type === "DATA_PAGE" ? page.field_5 : page.field_7;
  return {
    type,
    start,
    end: start + size(page.field_3),
    unpackedSize: size(page.field_2),
    crc: page.field_4,
    slots: size((v2 ?? v1)?.field_1 ?? 0),
    encoding: Encodings[v2 ? v2.field_4 : v1?.field_2],
    levelSizes: v2 && [size(v2.field_6), size(v2.field_5)],
    isPacked: v2?.field_7 !== false,
  };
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
    let fault: unknown = new Error("a page lies outside the file");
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
    throw fault;
  }

  /** The unpacked page, which lasts until the room is used again. */
  async body(
    { start, end, crc, levelSizes, unpackedSize, isPacked }: PageHeader,
    codec: CompressionCodec,
    room: Bytes,
  ): Promise<PageBody> {
    if (
      codec === "SNAPPY" && !levelSizes && crc === undefined &&
      end - start > READ_BYTES
    ) {
      const bytes = roomFor({ length: end - start }, unpackedSize, room);
      await this.#unpackInParts(start, end, bytes);
      return { levels: new Uint8Array(0), bytes };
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
      ? new Uint8Array(0)
      : unpack(rest, unpackedSize - split, room);
    return { levels: levels.slice(), bytes };
  }

  /** DuckDB writes Snappy pages of 100 MB, which are thus held only once. */
  async #unpackInParts(
    start: number,
    end: number,
    target: Uint8Array,
  ): Promise<void> {
    const window = this.#packed;
    window.length = 0;
    for (let at = start, to = 0; at < end; at += READ_BYTES) {
      await this.#file.readAt(
        at,
        window.extend(Math.min(READ_BYTES, end - at)),
      );
      const part = {
        to,
        isFirst: at === start,
        isLast: at + READ_BYTES >= end,
      };
      const reached = unpackSnappy(window.content, target, part);
      if (reached.from > 0) {
        window.array.copyWithin(0, reached.from, window.length);
      }
      window.length -= reached.from;
      to = reached.to;
    }
  }
}
