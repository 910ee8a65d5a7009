// Opens files and standard input for the readers, which know nothing of Deno.

import { damaged } from "../base/text/messages.ts";
import type { ByteInput } from "../formats/byte_frames.ts";
import { ByteReader, type RandomAccess } from "../formats/bytes/byte_reader.ts";
import { descriptorOf, STANDARD } from "./file_identity.ts";
import { attempt } from "./io_errors.ts";
import { whenReady } from "./standard_streams.ts";
import { writeAll } from "./write_all.ts";

/** Below this, handing a file's read to another thread costs more than it. */
const SMALL_READ_BYTES = 128 * 1024;

function readerOf(
  source: Pick<Deno.FsFile, "read" | "readSync">,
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

function seekable(file: Deno.FsFile, origin: string): RandomAccess {
  return {
    size: file.statSync().size,
    async readAt(position, target) {
      const seek = () => file.seekSync(position, Deno.SeekMode.Start);
      await attempt(`read ${origin}`, seek);
      if (await readerOf(file, true, origin).fill(target) < target.length) {
        throw damaged(origin, "it is cut off");
      }
    },
  };
}

/** An empty file that has no name, so that nothing is left after a crash. */
async function openScratchFile(): Promise<Deno.FsFile> {
  const path = await Deno.makeTempFile({ prefix: "dualmeans-" });
  try {
    return await Deno.open(path, { read: true, write: true });
  } finally {
    await Deno.remove(path);
  }
}

/** Null for standard input, which needs no permission when it is not reopened. */
function openFile(path: string): Promise<Deno.FsFile | null> | null {
  if (path === STANDARD) return null;
  return Deno.open(path).catch((error) => {
    if (descriptorOf(path)?.number === 0) return null;
    throw error;
  });
}

/** Opens a path, or standard input, until the result is disposed of. */
export async function openInput(path: string): Promise<ByteInput & Disposable> {
  const origin = path === STANDARD ? "standard input" : path;
  const file = await attempt(`open ${origin}`, () => openFile(path));
  const isPlainFile = file?.statSync().isFile ?? false;
  const reader = readerOf(file ?? Deno.stdin, isPlainFile, origin);
  let scratch: Deno.FsFile | undefined;
  return {
    origin,
    reader,
    randomAccess(wanted) {
      if (file && isPlainFile && wanted === reader) {
        return Promise.resolve(seekable(file, origin));
      }
      // The footer comes last, so piped or unpacked bytes go to disk first.
      return attempt(`copy ${origin} to a temporary file`, async () => {
        scratch = await openScratchFile();
        for await (const chunk of wanted.chunks()) {
          await writeAll(scratch, chunk);
        }
        return seekable(scratch, origin);
      });
    },
    [Symbol.dispose]() {
      file?.close();
      scratch?.close();
    },
  };
}
