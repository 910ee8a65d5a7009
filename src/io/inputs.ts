// Reads the inputs of a run as one stream of rows.

import { untilAborted } from "../base/cancel.ts";
import { counted } from "../base/text/counts.ts";
import type { ChunkSource } from "../base/types/chunk.ts";
import type { ReadContext } from "../base/types/frame.ts";
import type { ByteSource } from "../base/types/source.ts";
import { byteFrames } from "../formats/byte_frames.ts";
import { framesToChunks } from "../formats/chunk_source.ts";
import type { InputFrame } from "../formats/frames/input_frame.ts";
import { withPartitions } from "../formats/hive/partition_frames.ts";
import type { TextOptions } from "../formats/text/text_options.ts";
import { type Listing, listInputs } from "./list_inputs.ts";

/** Sources, or what they were found to hold. */
type Inputs = readonly ByteSource[] | Listing;

/** Looks at frames on their way. */
export type Tap = (
  frames: AsyncIterable<InputFrame>,
) => AsyncIterable<InputFrame>;

/** Past this many, files without rows are counted rather than named. */
const MAX_NAMED_EMPTY = 3;

async function listed(inputs: Inputs): Promise<Listing> {
  return "files" in inputs ? inputs : await listInputs(inputs);
}

/** The frames of every input in turn, with all their columns. */
export async function* inputFrames(
  inputs: Inputs,
  options: TextOptions,
  context: ReadContext,
): AsyncGenerator<InputFrame> {
  const { files, meter } = await listed(inputs);
  using pass = meter.start();
  let empty = 0;
  for (const [i, file] of files.entries()) {
    using input = await file.open(context.signal);
    let frames = byteFrames(input, options, context), rows = 0;
    if (file.partitions.length > 0) frames = withPartitions(frames, file);
    try {
      for await (const frame of frames) {
        rows += frame.rows;
        pass.advance(i, frame.share ?? input.share());
        yield frame;
      }
    } catch (error) {
      input.throwIfFailed();
      throw error;
    }
    if (rows === 0 && files.length > 1 && ++empty <= MAX_NAMED_EMPTY) {
      context.warn(`There are no rows in ${input.origin}`);
    }
  }
  if (empty > MAX_NAMED_EMPTY) {
    const more = counted(empty - MAX_NAMED_EMPTY, "more file");
    context.warn(`There are no rows in ${more}`);
  }
}

/** The inputs as chunks. Every path is checked before the first is read. */
export async function inputSource(
  inputs: Inputs,
  options: TextOptions,
  tap: Tap = (frames) => frames,
): Promise<ChunkSource> {
  const listing = await listed(inputs);
  const chunks = framesToChunks(
    listing.canReopen,
    (context) =>
      untilAborted(tap(inputFrames(listing, options, context)), context.signal),
  );
  return { ...chunks, meter: listing.meter };
}
