// Reads an open file, in order or out of it.

import { damaged } from "../base/text/messages.ts";
import type { OpenFile, Readable } from "../base/types/system.ts";
import { ByteReader, type RandomAccess } from "../formats/bytes/byte_reader.ts";
import { attempt } from "./io_errors.ts";
import { whenReady } from "./standard_streams.ts";

/** Below this, handing a file's read to another thread costs more than it. */
const SMALL_READ_BYTES = 128 * 1024;

export function readerOf(
  source: Readable,
  isPlainFile: boolean,
  origin: string,
): ByteReader {
  const read = (target: Uint8Array) =>
    isPlainFile && target.length <= SMALL_READ_BYTES
      ? source.readSync(target)
      : whenReady(() => source.read(target));
  return new ByteReader(async (target) =>
    await attempt(`read ${origin}`, () => read(target)) ?? 0
  );
}

export function seekable(file: OpenFile, origin: string): RandomAccess {
  return {
    size: file.statSync().size,
    async readAt(position, target) {
      const seek = () => file.seekSync(position, 0);
      await attempt(`read ${origin}`, seek);
      if (await readerOf(file, true, origin).fill(target) < target.length) {
        throw damaged(origin, "it is cut off");
      }
    },
  };
}
