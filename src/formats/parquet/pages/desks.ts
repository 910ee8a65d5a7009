// Bounds the memory of a wide table, in which every column has a page open.

import { Bytes } from "./buffers.ts";
import { Dictionary } from "./dictionary.ts";

const MIB = 1024 * 1024;
/** What all leaves together keep between frames. The rest read theirs again. */
const KEPT_BYTES = 48 * MIB;
/** A larger page lasts for many frames, so it is kept in any case. */
const LARGE_BYTES = 8 * MIB;

/** The buffers of a leaf's open page and of its dictionary. */
export class Desk {
  readonly page = new Bytes();
  readonly window = new Bytes();
  readonly dictionary = new Dictionary();
  /** The size of a page that a codec has put into a buffer of its own. */
  loose = 0;

  get size(): number {
    return this.page.array.length + this.loose + this.window.array.length +
      this.dictionary.values.heldBytes;
  }
}

export class Desks {
  /** The leaves of a file take turns, so they share the room for keys. */
  readonly keys = new Bytes();
  readonly #kept = new Map<Desk, number>();
  #keptBytes = 0;
  #spare: Desk | undefined;

  take(): Desk {
    const desk = this.#spare ?? new Desk();
    this.#spare = undefined;
    return desk;
  }

  /** Whether a leaf that has finished a read may keep its desk until the next. */
  mayKeep(desk: Desk): boolean {
    this.#keptBytes -= this.#kept.get(desk) ?? 0;
    this.#kept.delete(desk);
    const { size } = desk;
    if (size > LARGE_BYTES) return true;
    if (this.#keptBytes + size > KEPT_BYTES) {
      this.#spare = desk;
      return false;
    }
    this.#kept.set(desk, size);
    this.#keptBytes += size;
    return true;
  }
}
