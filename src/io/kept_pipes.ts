// Keeps what pipes deliver, for a run that reads its inputs more than once.

import { ByteReader, type RandomAccess } from "../formats/bytes/byte_reader.ts";
import { openedInput } from "./byte_inputs.ts";
import type { InputFile, Listing, OpenInput } from "./listing.ts";
import { Spool } from "./spool.ts";

const STEP_BYTES = 1024 * 1024;

/** Copied as it is read, so that a fault in the first rows shows at once. */
class KeptPipe implements Disposable {
  readonly #file: InputFile;
  #pipe: OpenInput | undefined;
  #spool: Spool | undefined;
  #hasEnded = false;

  constructor(file: InputFile) {
    this.#file = file;
  }

  /** Reads from the first byte. One such reader is in use at a time. */
  async open(signal: AbortSignal): Promise<OpenInput> {
    const pipe = this.#pipe ??= await this.#file.open(signal);
    const spool = this.#spool ??= new Spool(pipe.origin);
    let position = 0;
    const reader = new ByteReader(async (target) => {
      if (position === spool.size) await this.#copyMore();
      const part = target.subarray(0, spool.size - position);
      await spool.readAt(position, part);
      position += part.length;
      return part.length;
    });
    const size = this.#hasEnded ? spool.size : null;
    const input = openedInput(pipe.origin, reader, size, () => this.#whole());
    return { ...input, share: () => input.share() ?? pipe.share() };
  }

  [Symbol.dispose](): void {
    this.#pipe?.[Symbol.dispose]();
    this.#spool?.[Symbol.dispose]();
  }

  async #whole(): Promise<RandomAccess> {
    while (!this.#hasEnded) await this.#copyMore();
    return this.#spool!;
  }

  async #copyMore(): Promise<void> {
    const bytes = await this.#pipe!.reader.take(STEP_BYTES);
    await this.#spool!.append(bytes);
    this.#hasEnded = bytes.length === 0;
  }
}

/** The same inputs, all of which can be read again while `stack` lasts. */
export function keepPipes(listing: Listing, stack: DisposableStack): Listing {
  const files = listing.files.map((file): InputFile => {
    if (!file.isPipe) return file;
    const kept = stack.use(new KeptPipe(file));
    return { ...file, open: (signal) => kept.open(signal) };
  });
  return { ...listing, files, canReopen: true };
}
