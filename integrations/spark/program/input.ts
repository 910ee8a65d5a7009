// Reads what the Python side sends.

import { DualmeansError } from "../../../src/base/errors.ts";
import type { ChunkSource } from "../../../src/base/types/chunk.ts";
import type { Frame } from "../../../src/base/types/frame.ts";
import type { Model } from "../../../src/base/types/model.ts";
import type { SummarizeOptions } from "../../../src/base/types/options.ts";
import {
  type ByteReader,
  viewOf,
} from "../../../src/formats/bytes/byte_reader.ts";
import { framesToChunks } from "../../../src/formats/chunk_source.ts";
import { ipcStreamFrames } from "../../../src/formats/ipc/ipc_frames.ts";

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
    "The input from Python broke off. Run the task again.",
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
