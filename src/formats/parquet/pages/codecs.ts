// Unpacks pages, and allocates no size that their bytes could not reach.

import { gunzipSync, zstdDecompressSync } from "node:zlib";
import type { CompressionCodec } from "../../../base/deps/hyparquet.ts";
import { decompressBlock } from "../../../base/deps/lz4js.ts";
import { viewOf } from "../../bytes/byte_reader.ts";
import type { Bytes } from "./buffers.ts";
import { unpackSnappy } from "./snappy.ts";

/** Gives `size` bytes, in the room or in a buffer of their own. */
type Unpack = (
  packed: Uint8Array,
  size: number,
  room: Bytes,
) => Uint8Array | Promise<Uint8Array>;

/** Neither Snappy nor LZ4 can pack more tightly. */
const MAX_RATIO = 256;
const HADOOP_PREFIX = 8;

export function roomFor(
  packed: { length: number },
  size: number,
  room: Bytes,
): Uint8Array {
  if (size > packed.length * MAX_RATIO) throw new Error("impossible size");
  return room.renew(size);
}

const snappy: Unpack = (packed, size, room) => {
  const target = roomFor(packed, size, room);
  unpackSnappy(packed, target);
  return target;
};

const lz4Block: Unpack = (packed, size, room) => {
  const target = roomFor(packed, size, room);
  const end = decompressBlock(packed, target, 0, packed.length, 0);
  if (end !== size) throw new Error("invalid LZ4 data");
  return target;
};

/** Hadoop puts two sizes before each block. Others wrote one bare block. */
const lz4Hadoop: Unpack = (packed, size, room) => {
  const view = viewOf(packed), target = roomFor(packed, size, room);
  let from = 0, to = 0;
  while (from + HADOOP_PREFIX <= packed.length) {
    const end = to + view.getUint32(from), length = view.getUint32(from + 4);
    from += HADOOP_PREFIX;
    if (end > size || from + length > packed.length) break;
    to = decompressBlock(packed, target, from, length, to);
    from += length;
    if (to !== end) break;
    if (from === packed.length && to === size) return target;
  }
  return lz4Block(packed, size, room);
};

function native(
  unpack: (packed: Uint8Array, options: object) => Uint8Array,
): Unpack {
  return (packed, size) => {
    // Output that fits one chunk is not copied again.
    const chunkSize = Math.min(size, packed.length * MAX_RATIO) + 64;
    const bytes = unpack(packed, { maxOutputLength: size, chunkSize });
    if (bytes.length !== size) throw new Error("a page has the wrong size");
    return new Uint8Array(bytes.buffer, bytes.byteOffset, size);
  };
}

export const CODECS: Partial<Record<CompressionCodec, Unpack>> = {
  SNAPPY: snappy,
  LZ4_RAW: lz4Block,
  LZ4: lz4Hadoop,
  GZIP: native(gunzipSync),
  BROTLI: async (...page) =>
    native((await import("./brotli.ts")).brotliDecompressSync)(...page),
  ZSTD: native(zstdDecompressSync),
};
