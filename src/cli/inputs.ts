// Reads the paths of a command line as one stream of rows.

import { untilAborted } from "../base/cancel.ts";
import { DualmeansError } from "../base/errors.ts";
import type { ChunkSource } from "../base/types/chunk.ts";
import type { ReadContext } from "../base/types/frame.ts";
import { byteFrames } from "../formats/byte_frames.ts";
import { framesToChunks } from "../formats/chunk_source.ts";
import type { InputFrame } from "../formats/frames/input_frame.ts";
import type { TextOptions } from "../formats/text/text_options.ts";
import { attempt } from "./io_errors.ts";
import { openInput, originOf, STANDARD } from "./open_input.ts";

/** The frames of every input in turn, with all their columns. */
export async function* inputFrames(
  paths: readonly string[],
  options: TextOptions,
  context: ReadContext,
): AsyncGenerator<InputFrame> {
  for (const path of paths) {
    using input = await openInput(path);
    let rows = 0;
    for await (const frame of byteFrames(input, options, context)) {
      rows += frame.rows;
      yield frame;
    }
    if (rows === 0 && paths.length > 1) {
      context.warn(`There are no rows in ${originOf(path)}`);
    }
  }
}

/** Whether the path is a plain file, which can be read again. */
async function isPlainFile(path: string): Promise<boolean> {
  if (path === STANDARD) return false;
  const info = await attempt(`open ${path}`, () => Deno.stat(path));
  if (info.isDirectory) {
    throw new DualmeansError(
      "IO_FAILED",
      `Cannot read ${path} as it is a folder: name the files in it`,
    );
  }
  // On some systems, opening these again does not start from the beginning.
  return info.isFile && !/^\/dev\/(stdin$|fd\/)/.test(path);
}

/** Checks that every path exists, and tells whether all can be read again. */
export async function checkInputs(paths: readonly string[]): Promise<boolean> {
  let canReopen = true;
  for (const path of paths) if (!await isPlainFile(path)) canReopen = false;
  return canReopen;
}

/** The inputs as chunks. Every path is checked before the first is read. */
export async function inputSource(
  paths: readonly string[],
  options: TextOptions,
): Promise<ChunkSource> {
  return framesToChunks(
    await checkInputs(paths),
    (context) =>
      untilAborted(inputFrames(paths, options, context), context.signal),
  );
}
