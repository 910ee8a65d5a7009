// Writes output so that a file appears whole or not at all.

import { system } from "../base/system.ts";
import type { FileInfo, OpenOptions } from "../base/types/system.ts";
import { descriptorOf } from "../io/file_identity.ts";
import { attempt } from "../io/io_errors.ts";
import { standardError, standardOutput } from "../io/standard_streams.ts";
import { writeAll, type Writer } from "../io/write_all.ts";
import { WriteBehind } from "../io/write_behind.ts";
import { onSignal } from "./signals.ts";

/** Output in pieces, each of which may be reused once the next is asked for. */
export type Pieces =
  | Iterable<string | Uint8Array>
  | AsyncIterable<string | Uint8Array>;

/** Small pieces of text are gathered to this length before a write. */
const WRITE_LENGTH = 65_536;

/** Those descriptors that need no opening, and so no permission. */
const STREAMS = new Map([[1, standardOutput], [2, standardError]]);

async function writePieces(writer: Writer, name: string, pieces: Pieces) {
  const write = (bytes: Uint8Array) =>
    attempt(`write ${name}`, () => writeAll(writer, bytes));
  let text = "";
  const flush = async () => {
    await write(new TextEncoder().encode(text));
    text = "";
  };
  for await (const piece of pieces) {
    if (typeof piece === "string") {
      text += piece;
      if (text.length >= WRITE_LENGTH) await flush();
    } else {
      if (text) await flush();
      await write(piece);
    }
  }
  await flush();
}

/** What becomes of a path, which depends on what is there now. */
type Target =
  | { readonly stream: Writer }
  | { readonly open: OpenOptions }
  | { readonly replace: string; readonly mode?: number | null };

function inspect(path: string): Target {
  const descriptor = descriptorOf(path);
  const stream = STREAMS.get(descriptor?.number ?? NaN);
  if (stream) return { stream };
  let info: FileInfo;
  try {
    info = system.statSync(path);
  } catch (error) {
    if (descriptor || !(error instanceof system.errors.NotFound)) throw error;
    return { replace: path };
  }
  if (info.isDirectory) throw new system.errors.IsADirectory();
  // A device, a pipe or a file that the shell opened is never replaced.
  if (!info.isFile) return { open: { write: true } };
  if (descriptor) return { open: { append: true } };
  // A link is followed, so that it stays a link.
  return { replace: system.realPathSync(path), mode: info.mode };
}

/** A name beside the target, whose file goes when it is disposed of. */
function draftBeside(target: string) {
  const name = `.dualmeans-${crypto.randomUUID()}.part`;
  const path = target.replace(/[^\\/]*$/, name);
  return {
    path,
    create: () => system.openSync(path, { write: true, createNew: true }),
    [Symbol.dispose]() {
      try {
        system.removeSync(path);
      } catch {
        // It has been renamed to the target.
      }
    },
  };
}

/** Fails now, rather than after a long run, if the path cannot be written. */
export async function checkWritable(path: string): Promise<void> {
  await attempt(`write ${path}`, () => {
    const target = inspect(path);
    if (!("replace" in target)) return;
    using draft = draftBeside(target.replace);
    draft.create().close();
  });
}

/** Writes to a file, or to standard output if the path is null. */
export async function writeOutput(
  path: string | null,
  pieces: Pieces,
): Promise<void> {
  if (path === null) {
    return await writePieces(standardOutput, "standard output", pieces);
  }
  const action = `write ${path}`;
  const target = await attempt(action, () => inspect(path));
  if ("stream" in target) return await writePieces(target.stream, path, pieces);
  if ("open" in target) {
    using file = await attempt(action, () => system.open(path, target.open));
    return await writePieces(file, path, pieces);
  }
  const { replace, mode } = target;
  using draft = draftBeside(replace);
  using _listeners = onSignal(draft[Symbol.dispose]);
  using file = await attempt(action, draft.create);
  if (mode != null && system.build.os !== "windows") {
    await attempt(action, () => system.chmodSync(draft.path, mode));
  }
  await using writer = new WriteBehind(file);
  await writePieces(writer, path, pieces);
  await attempt(action, async () => {
    await writer.flush();
    await file.sync();
    await system.rename(draft.path, replace);
  });
}
