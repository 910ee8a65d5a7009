// Producers may refill one buffer or object for every row, so cells are copied.

import { isList, isRecord } from "../text/cell_shapes.ts";

/** Past this many, the objects of a cell are shared, as they may form a cycle. */
const MAX_OBJECTS = 256;

const CHARS_PER_VALUE = 256;

/** Long text counts as values too, or a frame of documents could take gigabytes. */
export function textValues(text: string): number {
  return Math.floor(text.length / CHARS_PER_VALUE);
}

/** Copies cells, and counts the values in them. */
export class Snapshots {
  /** The values copied since this was last reset. */
  values = 0;
  #objects = 0;

  /** A copy of the cell, in which objects are shared unless `isDeep`. */
  take(cell: unknown, isDeep: boolean): unknown {
    this.#objects = isDeep ? 0 : MAX_OBJECTS;
    return this.#copy(cell);
  }

  #copy(cell: unknown): unknown {
    if (typeof cell === "object" && isList(cell)) {
      this.values += cell.length;
      // Node's Buffer overrides `slice` to share memory.
      return cell instanceof Uint8Array
        ? new Uint8Array(cell)
        : (cell as unknown[]).slice();
    }
    this.values += typeof cell === "string" ? textValues(cell) + 1 : 1;
    if (!isRecord(cell) || this.#objects++ >= MAX_OBJECTS) return cell;
    const copy = { ...cell };
    for (const key of Object.keys(copy)) copy[key] = this.#copy(copy[key]);
    return copy;
  }
}
