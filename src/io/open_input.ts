// Opens files and standard input for the readers, which know nothing of Deno.

import { system } from "../base/system.ts";
import { damaged } from "../base/text/messages.ts";
import type { OpenFile, Readable } from "../base/types/system.ts";
import type { ByteInput } from "../formats/byte_frames.ts";
import { ByteReader, type RandomAccess } from "../formats/bytes/byte_reader.ts";
import { descriptorOf, orNull, STANDARD } from "./file_identity.ts";
import { attempt } from "./io_errors.ts";
import { whenReady } from "./standard_streams.ts";
import { writeAll } from "./write_all.ts";

/** Below this, handing a file's read to another thread costs more than it. */
const SMALL_READ_BYTES = 128 * 1024;

/** Plain files open on this thread, but one in so many waits, to let signals in. */
const QUICK_OPENS = 64;
let opened = 0;

function readerOf(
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

function seekable(file: OpenFile, origin: string): RandomAccess {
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

/** A copy of an input. It has no name, so that nothing is left after a crash. */
export class ScratchFile implements RandomAccess, Disposable {
  size = 0;
  readonly readAt: RandomAccess["readAt"];
  readonly #file: OpenFile;
  readonly #action: string;

  private constructor(file: OpenFile, origin: string, action: string) {
    this.readAt = seekable(file, origin).readAt;
    this.#file = file;
    this.#action = action;
  }

  static open(origin: string): Promise<ScratchFile> {
    const action = `copy ${origin} to a temporary file`;
    return attempt(action, async () => {
      const path = await system.makeTempFile({ prefix: "dualmeans-" });
      try {
        const file = await system.open(path, { read: true, append: true });
        return new ScratchFile(file, origin, action);
      } finally {
        system.removeSync(path);
      }
    });
  }

  async append(bytes: Uint8Array): Promise<void> {
    await attempt(this.#action, () => writeAll(this.#file, bytes));
    this.size += bytes.length;
  }

  [Symbol.dispose](): void {
    this.#file.close();
  }
}

/** Null for standard input, which needs no permission when it is not reopened. */
async function openFile(path: string): Promise<OpenFile | null> {
  if (path === STANDARD) return null;
  const isQuick = ++opened % QUICK_OPENS !== 0 &&
    orNull(() => system.statSync(path))?.isFile;
  const file = isQuick && orNull(() => system.openSync(path));
  if (file) return file;
  return await system.open(path).catch((error) => {
    if (descriptorOf(path)?.number === 0) return null;
    throw error;
  });
}

/** `whole` gives all of the reader's bytes in any order, if that needs no copy. */
export function toByteInput(
  origin: string,
  reader: ByteReader,
  whole: (() => Promise<RandomAccess>) | null,
  close?: () => void,
): ByteInput & Disposable {
  let scratch: ScratchFile | undefined;
  return {
    origin,
    reader,
    async randomAccess(wanted) {
      if (whole && wanted === reader) return await whole();
      // The footer comes last, so piped or unpacked bytes go to disk first.
      scratch = await ScratchFile.open(origin);
      for await (const chunk of wanted.chunks()) await scratch.append(chunk);
      return scratch;
    },
    [Symbol.dispose]() {
      close?.();
      scratch?.[Symbol.dispose]();
    },
  };
}

/** Opens a path, or standard input, until the result is disposed of. */
export async function openInput(path: string): Promise<ByteInput & Disposable> {
  const origin = path === STANDARD ? "standard input" : path;
  const file = await attempt(`open ${origin}`, () => openFile(path));
  const isPlainFile = file?.statSync().isFile ?? false;
  return toByteInput(
    origin,
    readerOf(file ?? system.stdin, isPlainFile, origin),
    isPlainFile ? () => Promise.resolve(seekable(file!, origin)) : null,
    () => file?.close(),
  );
}
