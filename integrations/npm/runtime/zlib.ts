// Stands in for node:zlib, with what Node 20 lacks. Importing such a name would
// fail to load a reader, whatever its file holds.

import zlib from "node:zlib";
import * as portable from "../../browser/zlib.ts";

export const {
  brotliDecompressSync,
  constants,
  createGunzip,
  createInflateRaw,
  createZstdDecompress,
  gunzipSync,
} = zlib;

/** Node has its own from 22.15 on. */
export const zstdDecompressSync = zlib.zstdDecompressSync ??
  portable.zstdDecompressSync;

/** Node has its own from 20.15 on. */
export const crc32 = zlib.crc32 ?? portable.crc32;
