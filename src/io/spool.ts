import type { RandomAccess } from "../formats/bytes/byte_reader.ts";
import { hasFiles } from "./platform.ts";

/** Up to this size, bytes need no temporary file and no permission for one. */
const HELD_BYTES = 8 * 1024 * 1024;

interface Store extends Disposable {
  append(bytes: Uint8Array): Promise<void>;
  readAt: RandomAccess["readAt"];
}

/** A browser has no temporary files, but moves large blobs to disk by itself. */
function blobStore(): Store {
  const parts: Blob[] = [];
  let whole: Blob | undefined;
  return {
    append(bytes) {
      parts.push(new Blob([bytes as Uint8Array<ArrayBuffer>]));
      whole = undefined;
      return Promise.resolve();
    },
    async readAt(position, target) {
      whole ??= new Blob(parts);
      const part = whole.slice(position, position + target.length);
      target.set(new Uint8Array(await part.arrayBuffer()));
    },
    [Symbol.dispose]() {},
  };
}

/** A copy of bytes that come only once, to be read in any order. */
export class Spool implements RandomAccess, Disposable {
  size = 0;
  readonly #origin: string;
  /** The bytes so far, until they move to `#store`. */
  #held = new Uint8Array(HELD_BYTES);
  #store: Store | undefined;

  constructor(origin: string) {
    this.#origin = origin;
  }

  async append(bytes: Uint8Array): Promise<void> {
    if (!this.#store && this.size + bytes.length > this.#held.length) {
      this.#store = hasFiles
        ? await (await import("./scratch_file.ts")).openScratch(this.#origin)
        : blobStore();
      await this.#store.append(this.#held.subarray(0, this.size));
      this.#held = new Uint8Array();
    }
    if (this.#store) await this.#store.append(bytes);
    else this.#held.set(bytes, this.size);
    this.size += bytes.length;
  }

  async readAt(position: number, target: Uint8Array): Promise<void> {
    if (this.#store) await this.#store.readAt(position, target);
    else target.set(this.#held.subarray(position, position + target.length));
  }

  [Symbol.dispose](): void {
    this.#store?.[Symbol.dispose]();
  }
}
