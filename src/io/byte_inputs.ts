// Gives the readers of formats their bytes, in order or out of it, and keeps
// track of how far they have come.

import { damaged } from "../base/text/messages.ts";
import { ByteReader, type RandomAccess } from "../formats/bytes/byte_reader.ts";
import type { OpenInput } from "./listing.ts";
import { Spool } from "./spool.ts";

/** `whole` gives all of the source's bytes in any order, if that needs no copy. */
export function openedInput(
  origin: string,
  source: ByteReader,
  size: number | null,
  whole: (() => Promise<RandomAccess>) | null,
  close?: () => void,
): OpenInput {
  let position = 0, spool: Spool | undefined;
  let failure: { error: unknown } | undefined;
  const reader = new ByteReader(async (target) => {
    const count = await source.fill(target).catch((error) => {
      failure = { error };
      throw error;
    });
    position += count;
    return count;
  });
  const tracked = (bytes: RandomAccess): RandomAccess => ({
    size: size = bytes.size,
    readAt(start, target) {
      position = start + target.length;
      if (start >= 0 && position <= bytes.size) {
        return bytes.readAt(start, target);
      }
      return Promise.reject(damaged(origin, "it is cut off"));
    },
  });
  return {
    origin,
    reader,
    share: () => size ? Math.min(1, position / size) : null,
    throwIfFailed() {
      if (failure) throw failure.error;
    },
    async randomAccess(wanted) {
      if (whole && wanted === reader) return tracked(await whole());
      // The footer comes last, so piped or unpacked bytes are put aside first.
      spool = new Spool(origin);
      for await (const chunk of wanted.chunks()) await spool.append(chunk);
      return tracked(spool);
    },
    [Symbol.dispose]() {
      close?.();
      spool?.[Symbol.dispose]();
    },
  };
}

export function seekableInput(origin: string, bytes: RandomAccess): OpenInput {
  const reader = ByteReader.within(bytes, 0, bytes.size);
  return openedInput(origin, reader, bytes.size, () => Promise.resolve(bytes));
}
