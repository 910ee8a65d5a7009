// Reads the messages of one or more IPC streams that follow one another.

import { damaged } from "../../base/text/messages.ts";
import { type ByteReader, viewOf } from "../bytes/byte_reader.ts";
import { checkHeaderLength, CONTINUATION, decodeHeader } from "./header.ts";
import { BodyBuffers, type IpcMessage } from "./read_ahead.ts";

export async function* streamMessages(
  reader: ByteReader,
  origin: string,
  warn: (message: string) => void,
): AsyncGenerator<IpcMessage> {
  const bodies = new BodyBuffers();
  const word = new Uint8Array(4);
  let isClosed = false;

  async function read(target: Uint8Array): Promise<Uint8Array> {
    if (await reader.fill(target) === target.length) return target;
    throw damaged(origin, "it is cut off partway through its Arrow data");
  }
  const readWord = async () => viewOf(await read(word)).getInt32(0, true);

  // Reading ahead by a whole prefix saves a call to the system per message.
  while ((await reader.peek(8)).length > 0) {
    let length = await readWord();
    if (length === CONTINUATION) length = await readWord();
    isClosed = length === 0;
    if (isClosed) continue;
    checkHeaderLength(length, origin);
    const header = await decodeHeader(
      await read(new Uint8Array(length)),
      origin,
    );
    yield { ...header, body: await read(bodies.take(header)) };
  }
  if (!isClosed) {
    warn(
      `The Arrow stream in ${origin} ends without its end marker, so rows ` +
        "may be missing. Check that its writer finished.",
    );
  }
}
