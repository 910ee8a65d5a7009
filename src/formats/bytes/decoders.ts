// The streaming decoders of node:zlib. The browser build puts its own in their place.

import { Readable } from "node:stream";
import {
  constants,
  createGunzip,
  createInflateRaw,
  createZstdDecompress,
} from "node:zlib";

export type Codec = "gzip" | "zip" | "zstd";

/** The size of the pieces that a decoder gives. */
const chunkSize = 256 * 1024;

const DECODERS = {
  // Unlike DecompressionStream, zlib reads on through concatenated members.
  gzip: () => createGunzip({ chunkSize }),
  zip: () => createInflateRaw({ chunkSize }),
  // Allows the window of `zstd --long=31`, which is touched only as it fills.
  zstd: () =>
    createZstdDecompress({
      chunkSize,
      params: { [constants.ZSTD_d_windowLogMax]: 31 },
    }),
};

/** What the chunks unpack to. Those of zstd must be one frame. */
export function decode(
  chunks: AsyncIterable<Uint8Array>,
  codec: Codec,
): AsyncIterable<Uint8Array> {
  const decoder = DECODERS[codec]();
  return Readable.from(chunks, { highWaterMark: 1 })
    .on("error", (error) => decoder.destroy(error))
    .pipe(decoder);
}
