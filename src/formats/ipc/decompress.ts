// Unpacks the buffers of compressed Arrow batches.

import { zstdDecompressSync } from "node:zlib";
import { CompressionType } from "../../base/deps/arrow_ipc.ts";
import { decompressBlock } from "../../base/deps/lz4js.ts";
import { checkLimit } from "../../base/text/messages.ts";
import { viewOf } from "../bytes/byte_reader.ts";
import { MAX_MESSAGE_BYTES } from "../frames/limits.ts";

const LZ4_MAGIC = 0x184d2204;
const LZ4_HAS_SIZE = 0x08;
const LZ4_HAS_BLOCK_CHECKSUMS = 0x10;
const LZ4_MAX_RATIO = 256;
const STORED_AS_IS = -1;

/** Walks the frame here, as lz4js skips block checksums in the wrong place. */
function unpackLz4(frame: Uint8Array, size: number): Uint8Array {
  const view = viewOf(frame);
  if (view.getUint32(0, true) !== LZ4_MAGIC) throw new Error("no LZ4 frame");
  if (size > frame.length * LZ4_MAX_RATIO) throw new Error("impossible size");
  const flags = frame[4];
  const target = new Uint8Array(size);
  let at = flags & LZ4_HAS_SIZE ? 15 : 7;
  let written = 0;
  for (let word; (word = view.getInt32(at, true)) !== 0;) {
    const length = word & 0x7fffffff;
    at += 4;
    if (at + length > frame.length) throw new Error("LZ4 block cut off");
    if (word < 0) {
      target.set(frame.subarray(at, at + length), written);
      written += length;
    } else {
      written = decompressBlock(frame, target, at, length, written);
    }
    at += length + (flags & LZ4_HAS_BLOCK_CHECKSUMS ? 4 : 0);
  }
  if (written !== size) throw new Error("LZ4 data of the wrong size");
  return target;
}

function unpackZstd(frame: Uint8Array, size: number): Uint8Array {
  const bytes = zstdDecompressSync(frame, { maxOutputLength: size });
  if (bytes.length !== size) throw new Error("ZSTD data of the wrong size");
  return new Uint8Array(bytes.buffer, bytes.byteOffset, size);
}

/** Unpacks one buffer, which starts with its unpacked size. */
export function decompress(
  buffer: Uint8Array,
  codec: CompressionType,
  origin: string,
): Uint8Array {
  if (buffer.length === 0) return buffer;
  const size = Number(viewOf(buffer).getBigInt64(0, true));
  const packed = buffer.subarray(8);
  if (size === STORED_AS_IS) return packed;
  if (size === 0) return new Uint8Array(0);
  const what = `the unpacked size of a buffer in ${origin}`;
  checkLimit(what, size, MAX_MESSAGE_BYTES, "write smaller batches");
  if (codec === CompressionType.LZ4_FRAME) return unpackLz4(packed, size);
  if (codec === CompressionType.ZSTD) return unpackZstd(packed, size);
  throw new Error(`unknown codec ${codec}`);
}
