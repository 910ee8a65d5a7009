// Unpacks Zstandard (RFC 8878). The frames are walked here, as node:zlib stops
// after the first and takes one that is cut off for whole.

import { Buffer } from "node:buffer";
import { damaged } from "../../base/text/messages.ts";
import { ByteReader, startsWith, viewOf } from "./byte_reader.ts";
import { isSkippableFrame, ZSTD_MAGIC } from "./detect_format.ts";
import { unpack } from "./unpack.ts";

const IS_ONE_SEGMENT = 0x20;
const HAS_CHECKSUM = 0x04;
const REPEATED_BYTE_BLOCK = 1;
const PIECE_BYTES = 256 * 1024;

type Take = (length: number) => Promise<Uint8Array>;

/** The length of a frame's header after its first byte, which describes it. */
function headerLength(descriptor: number): number {
  const isOneSegment = (descriptor & IS_ONE_SEGMENT) !== 0;
  const window = isOneSegment ? 0 : 1;
  const dictionaryId = [0, 1, 2, 4][descriptor & 3];
  const contentSize = [isOneSegment ? 1 : 0, 2, 4, 8][descriptor >> 6];
  return window + dictionaryId + contentSize;
}

/** The packed bytes of the next frame, and no more. */
async function* frameBytes(take: Take): AsyncGenerator<Uint8Array> {
  const start = await take(ZSTD_MAGIC.length + 1);
  const descriptor = start[ZSTD_MAGIC.length];
  const parts = [start, await take(headerLength(descriptor))];
  for (let isLast = false, held = 0; !isLast;) {
    if (held >= PIECE_BYTES) {
      yield Buffer.concat(parts.splice(0));
      held = 0;
    }
    const header = await take(3);
    const bits = header[0] | header[1] << 8 | header[2] << 16;
    const size = (bits >> 1 & 3) === REPEATED_BYTE_BLOCK ? 1 : bits >> 3;
    parts.push(header, await take(size));
    held += header.length + size;
    isLast = (bits & 1) === 1;
  }
  if (descriptor & HAS_CHECKSUM) parts.push(await take(4));
  yield Buffer.concat(parts);
}

async function* unpackFrames(
  reader: ByteReader,
  origin: string,
): AsyncGenerator<Uint8Array> {
  const take: Take = async (length) => {
    const bytes = await reader.take(length);
    if (bytes.length === length) return bytes;
    throw damaged(origin, "its zstd data is cut off");
  };
  for (let head; (head = await reader.peek(4)).length > 0;) {
    if (isSkippableFrame(head)) {
      let left = viewOf(await take(8)).getUint32(4, true);
      while (left > 0) left -= (await take(Math.min(left, PIECE_BYTES))).length;
    } else if (startsWith(head, ZSTD_MAGIC)) {
      yield* unpack(frameBytes(take), "zstd", origin);
    } else {
      throw damaged(
        origin,
        "its zstd data is cut off or followed by other bytes",
      );
    }
  }
}

/** The bytes that Zstandard data unpacks to. */
export function unzstd(reader: ByteReader, origin: string): ByteReader {
  return ByteReader.from(unpackFrames(reader, origin));
}
