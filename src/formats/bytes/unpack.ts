// Streams packed bytes through the decoders of node:zlib.

import { Readable, type Transform } from "node:stream";
import { createGunzip } from "node:zlib";
import { DualmeansError } from "../../base/errors.ts";
import { damaged, messageOf } from "../../base/text/messages.ts";
import { ByteReader } from "./byte_reader.ts";

/** The size of the pieces that a decoder gives. */
export const UNPACKED_CHUNK = { chunkSize: 256 * 1024 };

/** What the decoder makes of the chunks. `codec` names it in messages. */
export async function* unpack(
  chunks: AsyncIterable<Uint8Array>,
  decoder: Transform,
  codec: string,
  origin: string,
): AsyncGenerator<Uint8Array> {
  Readable.from(chunks, { highWaterMark: 1 })
    .on("error", (error) => decoder.destroy(error))
    .pipe(decoder);
  try {
    yield* decoder as AsyncIterable<Uint8Array>;
  } catch (error) {
    if (error instanceof DualmeansError) throw error;
    const fault = `its ${codec} data is damaged or cut off`;
    throw damaged(origin, `${fault} (${messageOf(error)})`, error);
  }
}

/** The bytes that gzip data unpacks to. */
export function gunzip(reader: ByteReader, origin: string): ByteReader {
  // Unlike DecompressionStream, zlib reads on through concatenated members.
  const decoder = createGunzip(UNPACKED_CHUNK);
  return ByteReader.from(unpack(reader.chunks(), decoder, "gzip", origin));
}
