import { writeAll, type Writer } from "./write_all.ts";

/** A larger piece is written in place, so that it is not held twice. */
const BUFFER_BYTES = 2 ** 20;

/**
 * Writes each piece while the caller makes the next. A failure therefore shows
 * at the next `write`, or at `flush`.
 */
export class WriteBehind implements Writer, AsyncDisposable {
  readonly #target: Writer;
  readonly #buffer = new Uint8Array(BUFFER_BYTES);
  #pending = Promise.resolve();

  constructor(target: Writer) {
    this.#target = target;
  }

  async write(bytes: Uint8Array): Promise<number> {
    await this.#pending;
    if (bytes.length > BUFFER_BYTES) return await this.#target.write(bytes);
    this.#buffer.set(bytes);
    const copy = this.#buffer.subarray(0, bytes.length);
    this.#pending = writeAll(this.#target, copy);
    // Until it is awaited, a failure would count as unhandled.
    this.#pending.catch(() => {});
    return bytes.length;
  }

  flush(): Promise<void> {
    return this.#pending;
  }

  /** Waits, so that the target is not closed in the middle of a write. */
  [Symbol.asyncDispose](): Promise<void> {
    return this.#pending.catch(() => {});
  }
}
