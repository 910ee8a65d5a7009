// Reads whatever a caller of the library passes as data.

import { isStream, orAbort, untilAborted } from "../base/cancel.ts";
import { DualmeansError } from "../base/errors.ts";
import { sentences } from "../base/text/messages.ts";
import type { ChunkSource } from "../base/types/chunk.ts";
import type { Frame, ReadContext } from "../base/types/frame.ts";
import type { Source } from "../base/types/source.ts";
import { flatFrames, isFlat } from "./arrays/flat_frames.ts";
import { batchFramer } from "./arrow/batch_frames.ts";
import { isBatch, isTable } from "./arrow/shapes.ts";
import { framesToChunks } from "./chunk_source.ts";
import { filesBehind } from "./file_streams.ts";
import { RowCollector } from "./rows/row_collector.ts";

const ORIGIN = "the input";

function refuse(fault: string, remedy: string): never {
  throw new DualmeansError("INVALID_SOURCE", sentences(fault, remedy));
}

function refuseBytes(): never {
  return refuse(
    "the source holds bytes or bare numbers, not rows",
    "pass a file's bytes to readBatches(), and numbers as { values, width }",
  );
}

type Items = Iterable<unknown> | AsyncIterable<unknown>;

function itemsOf(source: unknown): Items {
  if (isBatch(source)) return [source];
  if (isTable(source)) return source.batches;
  if (ArrayBuffer.isView(source)) refuseBytes();
  if (typeof source === "object" && source !== null) {
    if (isStream(source) && source.locked) {
      refuse(
        "the source's stream is in use or was read before",
        "open a new one",
      );
    }
    if (Symbol.asyncIterator in source || Symbol.iterator in source) {
      return source as Items;
    }
  }
  if (
    typeof source === "string" ||
    [URL, Blob, Response].some((it) => source instanceof it)
  ) {
    refuse("the source is a file, not rows", "pass it to readBatches() first");
  }
  const shown = source instanceof Promise
    ? "a promise"
    : source === null
    ? "null"
    : `of type ${typeof source}`;
  return refuse(
    `the source is ${shown}`,
    "pass a table, record batches, rows, or a function that opens them",
  );
}

/** Turns each item of one source into the frames that it completes. */
function itemFramer(items: Items, { warn }: ReadContext, origin: string) {
  const frameOf = batchFramer(origin);
  const rows = new RowCollector({ origin, unit: "row", warn });
  // A file's chunks would otherwise pass for rows of small integers.
  const mayBeBytes = isStream(items) || "pipe" in items;
  let holdsBatches: boolean | undefined;
  let count = 0;
  return {
    add(item: unknown): Frame[] | null {
      const batches = isBatch(item) ? [item] : isTable(item) && item.batches;
      holdsBatches ??= batches !== false;
      if (holdsBatches !== (batches !== false)) {
        refuse(
          "the source mixes record batches with rows",
          "pass one or the other",
        );
      }
      if (batches) return batches.map(frameOf);
      if (mayBeBytes && item instanceof Uint8Array) refuseBytes();
      const frame = rows.add(item, ++count);
      return frame && [frame];
    },
    finish: () => rows.finish(),
  };
}

/** Opens the source, and reads it once as frames. */
export async function* sourceFrames(
  source: Source,
  context: ReadContext,
  origin: string = ORIGIN,
): AsyncGenerator<Frame> {
  const { signal } = context;
  let opened: unknown = source;
  if (typeof source === "function") {
    signal.throwIfAborted();
    const opening = Promise.resolve(source());
    opened = await orAbort(opening, signal).catch((error) => {
      // A stream that opens after the abort would otherwise stay open.
      opening.then((late) => isStream(late) ? late.cancel(error) : undefined)
        .catch(() => {});
      throw error;
    });
  }
  const files = filesBehind(opened);
  if (files) return yield* (await files).frames(context);
  if (isFlat(opened)) return yield* flatFrames(opened, origin);
  const items = itemsOf(opened);
  const framer = itemFramer(items, context, origin);
  if (Symbol.asyncIterator in items) {
    for await (const item of untilAborted(items, signal)) {
      const frames = framer.add(item);
      if (frames) yield* frames;
    }
  } else {
    // Apart from the loop above, so that rows in memory cost no await each.
    for (const item of items) {
      const frames = framer.add(item);
      if (frames) yield* frames;
    }
  }
  const last = framer.finish();
  if (last) yield last;
}

/** Adapts a caller's data to the chunks that the numeric stages read. */
export function toChunkSource(source: Source): ChunkSource {
  const canReopen = typeof source === "function" || Array.isArray(source) ||
    isTable(source) || isBatch(source) || isFlat(source);
  return framesToChunks(canReopen, (context) => sourceFrames(source, context));
}

/** The same, but files are looked up first, to tell whether they can be read again. */
export async function openSource(source: Source): Promise<ChunkSource> {
  const files = await filesBehind(source);
  if (!files) return toChunkSource(source);
  const { canReopen, frames, meter } = files;
  return { ...framesToChunks(canReopen, frames), meter };
}
