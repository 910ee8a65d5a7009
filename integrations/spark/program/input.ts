// Reads what the Python side sends.

import type { ChunkSource } from "../../../src/chunk.ts";
import { DualmeansError } from "../../../src/errors.ts";
import {
  type ByteReader,
  viewOf,
} from "../../../src/input/bytes/byte_reader.ts";
import type { Frame } from "../../../src/input/frame.ts";
import { framesToChunks } from "../../../src/input/frames_to_chunks.ts";
import { ipcStreamFrames } from "../../../src/input/ipc/ipc_frames.ts";
import type { Model } from "../../../src/model.ts";
import type { SummarizeOptions } from "../../../src/options.ts";

/** Each command reads only the fields that it needs, and is sent those. */
export interface Request {
  /** Names the input in messages. */
  readonly origin: string;
  readonly options: SummarizeOptions;
  readonly model: Model;
  /** The features' widths, for a partition whose vectors may all be null. */
  readonly widths?: readonly number[];
}

export interface Job extends Request {
  readonly input: ByteReader;
  warn(message: string): void;
}

function refuseCutOff(): never {
  throw new DualmeansError(
    "IO_FAILED",
    "Cannot finish as the input from Python broke off: run the task again",
  );
}

/** Fills the target. Returns false if the input had already ended. */
export async function readWhole(
  input: ByteReader,
  target: Uint8Array,
): Promise<boolean> {
  const length = await input.fill(target);
  if (length > 0 && length < target.length) refuseCutOff();
  return length > 0;
}

export async function readRequest(input: ByteReader): Promise<Request> {
  const length = new Uint8Array(4);
  if (!await readWhole(input, length)) refuseCutOff();
  const text = new Uint8Array(viewOf(length).getUint32(0, true));
  if (!await readWhole(input, text)) refuseCutOff();
  return JSON.parse(new TextDecoder().decode(text));
}

/** The Arrow streams that follow the request. */
export function framesOf({ input, origin }: Job): AsyncIterable<Frame> {
  // The only warning is of a missing end marker, and so of rows that are lost.
  return ipcStreamFrames(input, origin, { warn: refuseCutOff });
}

export function chunksOf(job: Job, widths = job.widths): ChunkSource {
  return framesToChunks(false, () => framesOf(job), widths);
}
