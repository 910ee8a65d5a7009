// The streams that `readBatches` returns. While nobody has read one, its files can
// be read in its place: only the columns that count, and as often as they allow.

import { DualmeansError } from "../base/errors.ts";
import type { ReadMeter } from "../base/types/chunk.ts";
import type { ReadContext } from "../base/types/frame.ts";
import type { InputFrame } from "./frames/input_frame.ts";

export interface FileRows {
  readonly canReopen: boolean;
  readonly meter: ReadMeter;
  frames(context: ReadContext): AsyncIterable<InputFrame>;
}

export interface FileStream {
  state: "unread" | "begun" | "ended";
  files(): Promise<FileRows>;
}

export const FILE_STREAMS: WeakMap<object, FileStream> = new WeakMap();

export function refuseSpent(): never {
  throw new DualmeansError(
    "INVALID_SOURCE",
    "This stream was read before. Call readBatches again, with a new source " +
      "if that was a stream too.",
  );
}

/** The files behind a source, or undefined if it must be read as it is. */
export function filesBehind(source: unknown): Promise<FileRows> | undefined {
  const stream = FILE_STREAMS.get(source as object);
  if (!stream || (source as ReadableStream).locked) return undefined;
  if (stream.state === "ended") refuseSpent();
  return stream.state === "unread" ? stream.files() : undefined;
}
