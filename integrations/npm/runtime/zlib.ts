// Stands in for node:zlib. Importing a name that Node 20 lacks would fail to load
// the reader of LZ4 as well.

import zlib from "node:zlib";
import { DualmeansError } from "../../../src/base/errors.ts";

function refuseZstd(): never {
  throw new DualmeansError(
    "UNSUPPORTED_INPUT",
    "This version of Node cannot read ZSTD. Use Node 22.15 or later.",
  );
}

export const {
  brotliDecompressSync,
  constants,
  createGunzip,
  createInflateRaw,
  createZstdDecompress = refuseZstd,
  gunzipSync,
  zstdDecompressSync = refuseZstd,
} = zlib;

/** Node has its own from 20.15 on. Until then, gzip's trailer gives the same sum. */
export const crc32 = zlib.crc32 ?? ((bytes: Uint8Array): number => {
  const packed = zlib.gzipSync(bytes, { level: 0 });
  return packed.readUInt32LE(packed.length - 8);
});
