// Reads frames as chunks, whether they hold rows or stored summaries.

import { abortOnReturn } from "../base/cancel.ts";
import type {
  ChunkSource,
  FeatureChunk,
  FeatureLayout,
  ReadRequest,
} from "../base/types/chunk.ts";
import type { Frame, ReadContext } from "../base/types/frame.ts";
import { RowChunker } from "../features/columns/row_chunks.ts";
import { holdsSummary } from "./arrow/marks.ts";
import { STATISTICS } from "./summary/format.ts";
import { SummaryReader } from "./summary/summary_reader.ts";

function warnOfLostMetadata(
  { features }: FeatureLayout,
  origin: string,
  request: ReadRequest,
) {
  const names = features.map(({ name }) => name);
  if (request.columns || !STATISTICS.every((it) => names.includes(it))) return;
  request.warn(
    `The columns of ${origin} are those of a summary, but it lacks a ` +
      "summary's metadata and is read as rows. Pass the Arrow file that " +
      "summarize wrote.",
  );
}

async function* toChunks(
  frames: AsyncIterable<Frame>,
  request: ReadRequest,
  knownWidths: readonly number[],
): AsyncGenerator<FeatureChunk> {
  const summaries = new SummaryReader(request);
  const rows = new RowChunker(request, knownWidths);
  let hasRows = false;
  for await (const frame of frames) {
    request.signal.throwIfAborted();
    if (holdsSummary(frame)) {
      const summary = await summaries.add(frame);
      if (summary) yield summary;
    } else if (frame.rows > 0) {
      for await (const chunk of rows.add(frame)) {
        if (!hasRows) warnOfLostMetadata(chunk.layout, frame.origin, request);
        hasRows = true;
        yield chunk;
      }
    }
  }
  summaries.finish();
  rows.finish();
}

/**
 * Makes a source of chunks from a way to read frames. The features' widths are
 * learnt from the rows, unless they are known.
 */
export function framesToChunks(
  canReopen: boolean,
  openFrames: (context: ReadContext) => AsyncIterable<Frame>,
  knownWidths: readonly number[] = [],
): ChunkSource {
  return {
    canReopen,
    open: (request) =>
      abortOnReturn(request.signal, (signal) => {
        const warn = (message: string) => request.warn(message);
        const linked = { ...request, signal, warn };
        return toChunks(openFrames(linked), linked, knownWidths);
      }),
  };
}
