// Reads an IPC file through its footer. What lies between the magic words is
// not a valid stream in every writer's files.

import { RawFooter } from "../../base/deps/arrow_ipc.ts";
import { damaged, decoding } from "../../base/text/messages.ts";
import { type RandomAccess, viewOf } from "../bytes/byte_reader.ts";
import { misplacedFooter, readFooter } from "../bytes/footer.ts";
import {
  BoundedBuffer,
  checkHeaderLength,
  CONTINUATION,
  decodeHeader,
} from "./header.ts";
import { BodyBuffers, type IpcMessage } from "./read_ahead.ts";
import { decodeSchema } from "./schema.ts";

/** Only an end marker and padding lie between the last block and the footer. */
const MAX_GAP_BYTES = 72;

interface Block {
  readonly start: number;
  readonly headerLength: number;
  readonly end: number;
}

function decodeFooter(bytes: Uint8Array, origin: string) {
  const footer = RawFooter.getRootAsFooter(new BoundedBuffer(bytes));
  const blocks: Block[] = [];
  for (const list of ["dictionaries", "recordBatches"] as const) {
    const count = footer[`${list}Length`]();
    for (let i = 0; i < count; i++) {
      const block = footer[list](i)!;
      const start = Number(block.offset());
      const headerLength = block.metaDataLength();
      const end = start + headerLength + Number(block.bodyLength());
      blocks.push({ start, headerLength, end });
    }
  }
  const schema = decodeSchema(footer.schema()!, footer.version(), origin);
  return { schema, blocks };
}

export async function* fileMessages(
  file: RandomAccess,
  origin: string,
): AsyncGenerator<IpcMessage> {
  const footer = await readFooter(file, origin, "ARROW1");
  const { schema, blocks } = await decoding(
    origin,
    "its footer",
    () => decodeFooter(footer.bytes.subarray(0, footer.length), origin),
  );
  const lastEnd = blocks.reduce((last, { end }) => Math.max(last, end), 0);
  const gap = footer.start - lastEnd;
  if (gap < 0 || (blocks.length > 0 && gap > MAX_GAP_BYTES)) {
    throw misplacedFooter(origin);
  }
  yield { schema, bodyLength: 0, body: new Uint8Array(0) };

  const bodies = new BodyBuffers();
  for (const { start, headerLength, end } of blocks) {
    if (start < 0 || headerLength < 8 || start + headerLength > end) {
      throw damaged(origin, "its footer lists an impossible message");
    }
    checkHeaderLength(headerLength, origin);
    const bytes = new Uint8Array(headerLength);
    await file.readAt(start, bytes);
    const prefix = viewOf(bytes).getInt32(0, true) === CONTINUATION ? 8 : 4;
    const header = await decodeHeader(bytes.subarray(prefix), origin);
    if ("schema" in header || start + headerLength + header.bodyLength > end) {
      throw damaged(origin, "a message is not what its footer says");
    }
    const body = bodies.take(header);
    await file.readAt(start + headerLength, body);
    yield { ...header, body };
  }
}
