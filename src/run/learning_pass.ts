// The first pass where the space depends on all the rows: on their categories,
// or on the means that fill their gaps.

import { DualmeansError } from "../base/errors.ts";
import { option } from "../base/text/messages.ts";
import type {
  ChunkSource,
  FeatureChunk,
  FeatureLayout,
} from "../base/types/chunk.ts";
import { checkIdentifiers } from "../features/encodings/categories.ts";
import { HeldRows } from "../features/held_rows.ts";
import { heldAsCells } from "../features/learnt_cells.ts";
import { RowCounts } from "../features/row_counts.ts";
import { rowBytes, storedLayout } from "../features/stored_rows.ts";
import { CellMerger } from "./cell_merger.ts";
import { fixedPass } from "./fixed_pass.ts";
import {
  type FirstPass,
  type Pass,
  type PassSetup,
  planFor,
  spaceFor,
} from "./pass.ts";
import { budgetOf, deservesWorkers, rowsInBudget } from "./plan.ts";
import { checkUnchanged, sourceChanged } from "./reread.ts";
import { cellsOfChunk, checkSummary } from "./summary_cells.ts";

/** The values of a block of rows, which is copied a few times on its way to cells. */
const BLOCK_VALUES = 2 ** 20;
/** Fewer rows are not worth reducing to cells. */
const LEAST_ROWS_PER_CELL = 4;

/**
 * Holds the rows while they fit, and then passes them on in their final space.
 * Past that, a source that can be reopened is read again once the space is known,
 * and a stream is summarized block by block, each in a space of its own.
 */
export class LearningPass implements Pass {
  readonly #setup: PassSetup;
  readonly #source: ChunkSource;
  readonly #layout: FeatureLayout;
  readonly #held: HeldRows;
  readonly #rowBytes: number;
  /** So many rows may wait. */
  #room: number;
  #isOutgrown = false;
  #merger: CellMerger | undefined;

  constructor(setup: PassSetup, source: ChunkSource, layout: FeatureLayout) {
    const { settings, hooks } = setup;
    this.#setup = setup;
    this.#source = source;
    this.#layout = layout;
    this.#held = new HeldRows(layout, settings.missing);
    this.#rowBytes = rowBytes(layout) + 2 * (layout.categorical?.length ?? 0);
    this.#room = Math.max(
      LEAST_ROWS_PER_CELL * planFor(setup, this.#held.pointLayout).cellLimit,
      rowsInBudget(settings, layout.dims, this.#rowBytes) + 1,
    );
    if (hooks.isPartial) this.#merger = new CellMerger(setup);
  }

  async write(chunk: FeatureChunk): Promise<void> {
    const held = this.#held, { run } = this.#setup;
    for (let start = 0; start < chunk.rows;) {
      if (held.count === this.#room) await this.#makeRoom();
      const end = held.add(chunk, start, this.#room);
      run.rows += end - start;
      start = end;
    }
  }

  async finish(): Promise<FirstPass> {
    const held = this.#held, { omissions } = held.counts;
    if (this.#merger) {
      await this.#summarizeHeld(this.#merger);
      return await this.#merger.finish(omissions);
    }
    const layout = held.pointLayout, { run, settings } = this.#setup;
    if (!settings.isGroup) checkIdentifiers(layout, held.total);
    if (held.total > 0) held.means?.check(layout);
    const space = spaceFor(settings, layout, held.means?.list());
    if (this.#isOutgrown) held.take(held.count);
    const memory = this.#memoryBesideHeld(layout);
    const setup = { ...this.#setup, settings: { ...settings, memory } };
    const pass = fixedPass(setup, layout, space);
    run.rows = 0;
    while (held.count > 0) {
      for (const chunk of held.take(1)) await pass.write(chunk);
    }
    if (this.#isOutgrown) {
      for await (const chunk of this.#source.open(run.readRequest(settings))) {
        run.signal.throwIfAborted();
        checkUnchanged(chunk.layout, layout);
        await pass.write(chunk);
      }
    }
    const first = await pass.finish();
    if (first.rows !== held.total) {
      throw sourceChanged(`${first.rows} rows instead of ${held.total}`);
    }
    return { ...first, ...omissions, settings };
  }

  /** Points that all fit take the room that their rows leave. Others get what is free. */
  #memoryBesideHeld(layout: FeatureLayout): number {
    const { settings } = this.#setup, { count, means } = this.#held;
    const stored = storedLayout(layout, settings.standardize || means !== null);
    return count <= rowsInBudget(settings, layout.dims, rowBytes(stored))
      ? settings.memory
      : Math.max(0, budgetOf(settings) - count * this.#rowBytes);
  }

  #blockRows(): number {
    const layout = this.#held.pointLayout;
    const { cellLimit, blockRows } = planFor(this.#setup, layout);
    const affordable = Math.floor(BLOCK_VALUES / layout.dims);
    return Math.min(
      blockRows,
      Math.max(LEAST_ROWS_PER_CELL * cellLimit, affordable),
    );
  }

  async #makeRoom(): Promise<void> {
    const { settings, canReopen } = this.#setup;
    if (canReopen && !this.#merger) {
      this.#isOutgrown = true;
      this.#held.take(this.#held.count);
    } else if (settings.certify) {
      const name = settings.missing === "mean"
        ? "--missing mean"
        : "--categorical";
      throw new DualmeansError(
        "INVALID_OPTION",
        `--certify cannot work with ${name} on a stream that outgrows the ` +
          `memory. Pass a file, or raise ${option("memory")}.`,
      );
    } else {
      await this.#summarizeHeld(this.#merger ??= new CellMerger(this.#setup));
    }
    this.#room = this.#blockRows();
  }

  async #summarizeHeld(merger: CellMerger): Promise<void> {
    const { run, settings } = this.#setup, held = this.#held;
    const layout = held.pointLayout, blockRows = this.#blockRows();
    if (deservesWorkers(settings, held.total, layout.dims)) run.hireWorkers();
    const extras = {
      hasSpreads: settings.standardize,
      hasGaps: held.means !== null,
    };
    do await merger.addRows(
      heldAsCells(held.take(blockRows), layout, extras),
    ); while (held.count > 0);
  }
}

/** Merges stored summaries that have categories or filled gaps. */
export function mergingPass(setup: PassSetup, layout: FeatureLayout): Pass {
  const merger = new CellMerger(setup), counts = new RowCounts();
  return {
    async write(chunk) {
      const { facts, rowCounts } = chunk.cells!;
      checkSummary(chunk, facts, setup.settings, layout);
      counts.add(facts);
      for (const rows of rowCounts) setup.run.rows += rows;
      await merger.add(cellsOfChunk(chunk));
    },
    finish: () => merger.finish(counts.omissions),
  };
}
