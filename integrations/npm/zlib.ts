// Stands in for node:zlib. Importing a name that Node 20 lacks would fail to load
// the reader of LZ4 as well.

import zlib from "node:zlib";
import { DualmeansError } from "../../src/base/errors.ts";

export const zstdDecompressSync = zlib.zstdDecompressSync ?? (() => {
  throw new DualmeansError(
    "UNSUPPORTED_INPUT",
    "Cannot read ZSTD as this Node has no decoder: use Node 22.15 or later, " +
      "or save the file with LZ4 or no compression",
  );
});

export const { brotliDecompressSync, gunzipSync } = zlib;

/** Node has its own from 20.15 on. Until then, gzip's trailer gives the same sum. */
export const crc32 = zlib.crc32 ?? ((bytes: Uint8Array): number => {
  const packed = zlib.gzipSync(bytes, { level: 0 });
  return packed.readUInt32LE(packed.length - 8);
});
