// Writes output so that a file appears whole or not at all.

import { attempt } from "./io_errors.ts";
import { writeAll, type Writer } from "./write_all.ts";

/** Output in pieces, each of which may be reused once the next is asked for. */
export type Pieces =
  | Iterable<string | Uint8Array>
  | AsyncIterable<string | Uint8Array>;

/** Small pieces of text are gathered to this length before a write. */
const WRITE_LENGTH = 65_536;

const SIGNALS: [Deno.Signal, exitCode: number][] = [
  ["SIGINT", 130],
  Deno.build.os === "windows" ? ["SIGBREAK", 149] : ["SIGTERM", 143],
];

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

/** What is at the path now. A link is followed, so that it stays a link. */
function inspect(path: string): { target: string; info?: Deno.FileInfo } {
  try {
    const info = Deno.statSync(path);
    if (info.isDirectory) throw new Deno.errors.IsADirectory();
    return { target: info.isFile ? Deno.realPathSync(path) : path, info };
  } catch (error) {
    if (error instanceof Deno.errors.NotFound) return { target: path };
    throw error;
  }
}

/** A new file beside the target, which goes when disposed of or on a signal. */
function openDraft(target: string, mode: number | null | undefined) {
  const name = `.dualmeans-${crypto.randomUUID()}.part`;
  const path = target.replace(/[^\\/]*$/, name);
  const file = Deno.openSync(path, { write: true, createNew: true });
  const remove = () => {
    try {
      Deno.removeSync(path);
    } catch {
      // It has been renamed to the target.
    }
  };
  const listeners = SIGNALS.map(([signal, exitCode]) => {
    const listener = () => {
      remove();
      Deno.exit(exitCode);
    };
    Deno.addSignalListener(signal, listener);
    return () => Deno.removeSignalListener(signal, listener);
  });
  if (mode != null && Deno.build.os !== "windows") Deno.chmodSync(path, mode);
  return {
    path,
    file,
    [Symbol.dispose]() {
      file.close();
      remove();
      for (const stop of listeners) stop();
    },
  };
}

/** Fails now, rather than after a long run, if the path cannot be written. */
export async function checkWritable(path: string): Promise<void> {
  await attempt(`write ${path}`, () => {
    const { target, info } = inspect(path);
    if (!info || info.isFile) openDraft(target, null)[Symbol.dispose]();
  });
}

/** Writes to a file, or to standard output if the path is null. */
export async function writeOutput(
  path: string | null,
  pieces: Pieces,
): Promise<void> {
  if (path === null) return writePieces(Deno.stdout, "standard output", pieces);
  const action = `write ${path}`;
  const { target, info } = await attempt(action, () => inspect(path));
  if (info && !info.isFile) {
    // A device or a named pipe must be written to, never replaced.
    using file = await attempt(action, () => Deno.open(path, { write: true }));
    return await writePieces(file, path, pieces);
  }
  using draft = await attempt(action, () => openDraft(target, info?.mode));
  await writePieces(draft.file, path, pieces);
  await attempt(action, async () => {
    await draft.file.sync();
    await Deno.rename(draft.path, target);
  });
}
