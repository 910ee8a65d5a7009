// Opens a path or standard input for the readers.

import { system } from "../base/system.ts";
import type { OpenFile } from "../base/types/system.ts";
import { openedInput } from "./byte_inputs.ts";
import { readerOf, seekable } from "./file_bytes.ts";
import {
  descriptorOf,
  orNull,
  redirectedSize,
  STANDARD,
} from "./file_identity.ts";
import { attempt } from "./io_errors.ts";
import type { OpenInput } from "./listing.ts";

/** Plain files open on this thread, but one in so many waits, to let signals in. */
const QUICK_OPENS = 64;
let opened = 0;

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

/** Opens a path, or standard input, until the result is disposed of. */
export async function openInput(path: string): Promise<OpenInput> {
  const origin = path === STANDARD ? "standard input" : path;
  const file = await attempt(`open ${origin}`, () => openFile(path));
  const info = file?.statSync(), isPlainFile = info?.isFile ?? false;
  return openedInput(
    origin,
    readerOf(file ?? system.stdin, isPlainFile, origin),
    isPlainFile ? info!.size : file ? null : redirectedSize(),
    isPlainFile ? () => Promise.resolve(seekable(file!, origin)) : null,
    () => file?.close(),
  );
}
