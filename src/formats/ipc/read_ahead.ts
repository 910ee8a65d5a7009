// Overlaps the reading of one IPC message with the use of the one before.

import type { Header } from "./header.ts";

/** A larger body is not read ahead, so that only one is held at a time. */
const MAX_READ_AHEAD_BYTES = 64 * 1024 * 1024;

export type IpcMessage = Header & { readonly body: Uint8Array };

/** Two buffers in turn: one is being read while the other is in use. */
export class BodyBuffers {
  #buffers = [new Uint8Array(0), new Uint8Array(0)];

  /** Room for a body. A dictionary outlives its turn, so it gets its own. */
  take(header: Header): Uint8Array {
    const size = header.bodyLength;
    if (!("batch" in header)) return new Uint8Array(size);
    if (this.#buffers[0].length <= MAX_READ_AHEAD_BYTES) {
      this.#buffers.reverse();
    }
    if (this.#buffers[0].length < size) this.#buffers[0] = new Uint8Array(size);
    return this.#buffers[0].subarray(0, size);
  }
}

/** Starts reading each message while the one before it is still in use. */
export async function* readAhead(
  messages: AsyncIterator<IpcMessage>,
): AsyncGenerator<IpcMessage> {
  let ahead: Promise<IteratorResult<IpcMessage>> | undefined;
  while (true) {
    const { done, value: message } = await (ahead ?? messages.next());
    if (done) return;
    const isLarge = message.body.buffer.byteLength > MAX_READ_AHEAD_BYTES;
    ahead = isLarge ? undefined : messages.next();
    // Its failure is thrown when its turn comes, and is moot if that never does.
    ahead?.catch(() => {});
    yield message;
  }
}
