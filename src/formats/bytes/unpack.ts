// Streams packed bytes through a decoder.

import { DualmeansError } from "../../base/errors.ts";
import { damaged, messageOf } from "../../base/text/messages.ts";
import { ByteReader } from "./byte_reader.ts";
import { type Codec, decode } from "./decoders.ts";

/** What the chunks unpack to. A decoder's failure is reported as damage. */
export async function* unpack(
  chunks: AsyncIterable<Uint8Array>,
  codec: Codec,
  origin: string,
): AsyncGenerator<Uint8Array> {
  try {
    yield* decode(chunks, codec);
  } catch (error) {
    if (error instanceof DualmeansError) throw error;
    const fault = `its ${codec} data is damaged or cut off`;
    throw damaged(origin, `${fault} (${messageOf(error)})`, error);
  }
}

/** The bytes that gzip data unpacks to. */
export function gunzip(reader: ByteReader, origin: string): ByteReader {
  return ByteReader.from(unpack(reader.chunks(), "gzip", origin));
}
