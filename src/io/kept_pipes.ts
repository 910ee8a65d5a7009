// Keeps what pipes deliver, for a run that reads its inputs more than once.

import { damaged } from "../base/text/messages.ts";
import {
  type ByteInput,
  ByteReader,
  type RandomAccess,
} from "../formats/bytes/byte_reader.ts";
import type { Listing } from "./list_inputs.ts";
import { openInput, ScratchFile, toByteInput } from "./open_input.ts";

/** Up to this size, a pipe needs no temporary file and no permission for one. */
const HELD_BYTES = 8 * 1024 * 1024;
const STEP_BYTES = 1024 * 1024;

/** Copied as it is read, so that a fault in the first rows shows at once. */
class KeptPipe implements Disposable {
  readonly #path: string;
  #pipe: (ByteInput & Disposable) | undefined;
  /** The bytes so far, until they move to `#scratch`. */
  #held = new Uint8Array(HELD_BYTES);
  #scratch: ScratchFile | undefined;
  #size = 0;

  constructor(path: string) {
    this.#path = path;
  }

  /** Reads from the first byte. One such reader is in use at a time. */
  async open(): Promise<ByteInput & Disposable> {
    const { origin } = this.#pipe ??= await openInput(this.#path);
    let position = 0;
    const reader = new ByteReader(async (target) => {
      if (position === this.#size) await this.#copyMore();
      const part = target.subarray(0, this.#size - position);
      await this.#readAt(position, part);
      position += part.length;
      return part.length;
    });
    return toByteInput(origin, reader, () => this.#whole());
  }

  [Symbol.dispose](): void {
    this.#pipe?.[Symbol.dispose]();
    this.#scratch?.[Symbol.dispose]();
  }

  async #whole(): Promise<RandomAccess> {
    while (await this.#copyMore());
    return { size: this.#size, readAt: (at, to) => this.#readAt(at, to) };
  }

  async #readAt(position: number, target: Uint8Array): Promise<void> {
    const end = position + target.length;
    if (position < 0 || end > this.#size) {
      throw damaged(this.#pipe!.origin, "it is cut off");
    }
    if (this.#scratch) await this.#scratch.readAt(position, target);
    else target.set(this.#held.subarray(position, end));
  }

  /** Gives false at the end of the pipe. */
  async #copyMore(): Promise<boolean> {
    const { origin, reader } = this.#pipe!;
    const bytes = await reader.take(STEP_BYTES);
    if (!this.#scratch && this.#size + bytes.length > this.#held.length) {
      this.#scratch = await ScratchFile.open(origin);
      await this.#scratch.append(this.#held.subarray(0, this.#size));
      this.#held = new Uint8Array();
    }
    if (this.#scratch) await this.#scratch.append(bytes);
    else this.#held.set(bytes, this.#size);
    this.#size += bytes.length;
    return bytes.length > 0;
  }
}

/** The same inputs, all of which can be read again while `stack` lasts. */
export function keepPipes(listing: Listing, stack: DisposableStack): Listing {
  const files = listing.files.map((file) => {
    if (!file.isPipe) return file;
    const kept = stack.use(new KeptPipe(file.path));
    return { ...file, open: () => kept.open() };
  });
  return { ...listing, files, canReopen: true };
}
