import { Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { DualmeansError } from "../../base/errors.ts";
import { damaged, messageOf } from "../../base/text/messages.ts";
import { ByteReader } from "./byte_reader.ts";

async function* unpack(reader: ByteReader, origin: string) {
  // Unlike DecompressionStream, zlib reads on through concatenated members.
  const unpacker = createGunzip({ chunkSize: 256 * 1024 });
  Readable.from(reader.chunks(), { highWaterMark: 1 })
    .on("error", (error) => unpacker.destroy(error))
    .pipe(unpacker);
  try {
    yield* unpacker as AsyncIterable<Uint8Array>;
  } catch (error) {
    if (error instanceof DualmeansError) throw error;
    const fault = `its gzip data is damaged or cut off (${messageOf(error)})`;
    throw damaged(origin, fault, error);
  }
}

/** The bytes that gzip data unpacks to. */
export function gunzip(reader: ByteReader, origin: string): ByteReader {
  return ByteReader.from(unpack(reader, origin));
}
