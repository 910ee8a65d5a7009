import type { FeatureChunk, FeatureLayout } from "../base/types/chunk.ts";
import type { Scope } from "../compute/memory/scope.ts";
import { type PointFields, slicePoints } from "../compute/points/points.ts";
import type { Screen } from "../features/screen.ts";
import { allocateRows } from "../features/stored_rows.ts";
import type { Run } from "./run.ts";

/** How rows are laid out. */
export interface BlockSizes {
  readonly blockRows: number;
  /** The most rows to keep. */
  readonly keptRows: number;
}

/**
 * Cuts rows into blocks of a fixed size, whatever the chunks were. The blocks
 * lie end to end, so that the rows are all there if they fit. If not, the same
 * room becomes a ring. Room that is never written is never resident.
 */
export class RowBlocks {
  /** Rows admitted so far. */
  count = 0;
  readonly #run: Run;
  readonly #screen: Screen;
  readonly #sizes: BlockSizes;
  readonly #consume: (block: PointFields) => Promise<unknown>;
  readonly #room: PointFields;
  readonly #slots: number;
  readonly #busy: { slot: number; done: Promise<unknown> }[] = [];
  #slot = 0;
  #filled = 0;

  /** A block is lent to `consume` until the promise it returns settles. */
  constructor(
    run: Run,
    scope: Scope,
    screen: Screen,
    layout: FeatureLayout,
    sizes: BlockSizes,
    consume: (block: PointFields) => Promise<unknown>,
  ) {
    this.#run = run;
    this.#screen = screen;
    this.#sizes = sizes;
    this.#consume = consume;
    this.#slots = Math.max(4, Math.floor(sizes.keptRows / sizes.blockRows) + 1);
    const count = this.#slots * sizes.blockRows;
    this.#room = allocateRows(
      scope,
      layout,
      count,
      layout.weightColumn !== null,
    );
  }

  /** All rows, or null if they did not fit. */
  get kept(): PointFields | null {
    return this.count > this.#sizes.keptRows
      ? null
      : slicePoints(this.#room, 0, this.count);
  }

  /** Copies the rows from `start` on, which waits while the workers are behind. */
  async write(chunk: FeatureChunk, start = 0): Promise<void> {
    const { blockRows } = this.#sizes;
    while (start < chunk.rows) {
      if (this.#filled === blockRows) await this.#nextSlot();
      const rows = Math.min(chunk.rows - start, blockRows - this.#filled);
      const at = this.#slot * blockRows + this.#filled;
      const kept = this.#screen.admit(
        chunk,
        start,
        slicePoints(this.#room, at, rows),
      );
      this.#filled += kept;
      this.count += kept;
      this.#run.rows += rows;
      start += rows;
    }
  }

  /** Waits for the blocks that were consumed, and returns the last, which was not. */
  async finish(): Promise<PointFields> {
    await Promise.all(this.#busy.map(({ done }) => done));
    return this.#block();
  }

  #block(): PointFields {
    const start = this.#slot * this.#sizes.blockRows;
    return slicePoints(this.#room, start, this.#filled);
  }

  async #nextSlot(): Promise<void> {
    const done = this.#consume(this.#block());
    done.catch((error) => this.#run.fail(error));
    this.#busy.push({ slot: this.#slot, done });
    // Each worker has one block in hand and one waiting.
    const inFlight = Math.max(1, 2 * this.#run.crew.workers);
    const ring = this.count > this.#sizes.keptRows
      ? Math.min(this.#slots, inFlight + 1)
      : this.#slots;
    this.#slot = this.#slot + 1 < ring ? this.#slot + 1 : 0;
    this.#filled = 0;
    while (
      this.#busy.length > inFlight ||
      this.#busy.some(({ slot }) => slot === this.#slot)
    ) await this.#busy.shift()!.done;
    // In-thread work never yields by itself, and an abort may be waiting on a timer.
    if (this.#run.crew.workers === 0) {
      await new Promise((resume) => setTimeout(resume));
    }
    this.#run.signal.throwIfAborted();
  }
}
