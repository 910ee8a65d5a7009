// Stands in for the functions of node:zlib that take all their bytes at once.

import { Inflater } from "./inflate.ts";
import { gather, type Limit } from "./gather.ts";
import CRC32 from "npm:crc-32@1.2.2";

export { zstdDecompressSync } from "./zstd.ts";

export function crc32(bytes: Uint8Array, sum = 0): number {
  return CRC32.buf(bytes, sum) >>> 0;
}

export function gunzipSync(packed: Uint8Array, limit: Limit): Uint8Array {
  const inflater = new Inflater("gzip");
  const bytes = gather(inflater.push(packed), limit);
  inflater.end();
  return bytes;
}
