import type { Data } from "../../base/deps/arrow.ts";
import { BatchHeader } from "../../base/deps/arrow_ipc.ts";
import { damaged } from "../../base/text/messages.ts";
import type { IpcFrame } from "./ipc_frames.ts";
import { aligned } from "./ipc_messages.ts";

/** In a compressed batch, this length marks a buffer that is not compressed. */
const NOT_COMPRESSED = new Uint8Array(BigInt64Array.of(-1n).buffer);

/** The body, and the zeros that bring it to a multiple of the alignment. */
export function padded(body: Uint8Array): Uint8Array[] {
  return [body, new Uint8Array(aligned(body.length) - body.length)];
}

/** The frame's batch with more columns of numbers, text or lists, and none decoded. */
export function appendColumns(
  { batch: { header, body }, origin }: IpcFrame,
  columns: readonly Data[],
): { header: BatchHeader; body: Uint8Array[] } {
  const { length, compression, variadicBufferCounts } = header;
  const nodes = [...header.nodes], regions = [...header.buffers];
  if (
    regions.some((at) => at.offset < 0 || at.offset + at.length > body.length)
  ) {
    throw damaged(origin, "a buffer lies outside its message");
  }
  const parts = padded(body), prefix = compression ? [NOT_COMPRESSED] : [];
  let offset = aligned(body.length);
  for (const data of columns.flatMap((data) => [data, ...data.children])) {
    const { nullCount, nullBitmap, valueOffsets, values } = data;
    nodes.push({ length: data.length, nullCount });
    const buffers = [nullBitmap, valueOffsets, values].filter(Boolean);
    for (const { buffer, byteOffset, byteLength } of buffers) {
      const bytes = new Uint8Array(buffer, byteOffset, byteLength);
      const size = prefix.length * NOT_COMPRESSED.length + byteLength;
      parts.push(...prefix, ...padded(bytes));
      regions.push({ offset, length: size });
      offset += aligned(size);
    }
  }
  return {
    header: new BatchHeader(
      length,
      nodes,
      regions,
      compression,
      variadicBufferCounts,
    ),
    body: parts,
  };
}
