import type { FeatureChunk } from "../base/types/chunk.ts";
import type { Scope } from "../compute/memory/scope.ts";
import { type PointFields, slicePoints } from "../compute/points/points.ts";
import { allocateRows, rowBytes } from "../features/stored_rows.ts";
import { encodeBlock, Reservoir } from "../stages/wide/reservoir.ts";
import { BlockSummary, cutIntoBlocks } from "./block_summary.ts";
import type { Intake, IntakeSetup, Taken } from "./intake.ts";
import { rowsInBudget } from "./plan.ts";
import type { WideIntakePlan } from "./plan_wide.ts";
import { RowBlocks } from "./row_blocks.ts";

/** What rows go to once they have outgrown the budget. */
interface Overflow {
  readonly summary: BlockSummary;
  readonly reservoir: Reservoir;
  readonly blocks: RowBlocks;
  readonly scope: Scope;
}

/**
 * Only holds wide rows while they fit, as their fit needs no summary. Past that,
 * their room goes to a sample, and a summary of all rows bounds the cost.
 */
export class WideIntake implements Intake {
  readonly #setup: IntakeSetup;
  readonly #plan: WideIntakePlan;
  readonly #scope: Scope;
  /** One row more than fits, which tells that they do not. */
  readonly #room: PointFields;
  #held = 0;
  #overflow: Overflow | undefined;
  #offered: Promise<unknown> = Promise.resolve();

  constructor(setup: IntakeSetup, plan: WideIntakePlan) {
    const { run, settings, layout } = setup;
    const keptRows = rowsInBudget(settings, layout.dims, rowBytes(layout));
    this.#setup = setup;
    this.#plan = plan;
    this.#scope = run.crew.local.scope();
    this.#room = allocateRows(
      this.#scope,
      layout,
      keptRows + 1,
      layout.weightColumn !== null,
    );
  }

  async write(chunk: FeatureChunk): Promise<void> {
    const { run, screen } = this.#setup, room = this.#room;
    let start = 0;
    while (!this.#overflow && start < chunk.rows) {
      const rows = Math.min(chunk.rows - start, room.count - this.#held);
      this.#held += screen.admit(
        chunk,
        start,
        slicePoints(room, this.#held, rows),
      );
      run.rows += rows;
      start += rows;
      if (this.#held === room.count) this.#overflow = await this.#outgrow();
    }
    await this.#overflow?.blocks.write(chunk, start);
  }

  async finish(): Promise<Taken> {
    const { observe, plan } = this.#setup;
    if (!this.#overflow) {
      const kept = slicePoints(this.#room, 0, this.#held);
      for (const block of cutIntoBlocks(kept, plan.blockRows)) {
        await observe?.(block);
      }
      return { rows: kept.count, kept, cells: null, sample: null };
    }
    const { summary, reservoir, blocks, scope } = this.#overflow;
    const last = await blocks.finish();
    if (last.count > 0) {
      await Promise.all([this.#offer(reservoir, last), observe?.(last)]);
    }
    const cells = await summary.finish(last);
    scope[Symbol.dispose]();
    return {
      rows: this.#held + blocks.count,
      kept: null,
      cells,
      sample: reservoir.finish(),
    };
  }

  async #outgrow(): Promise<Overflow> {
    const { run, screen, layout, observe } = this.#setup, { crew } = run;
    const rows = this.#room, { blockRows } = this.#plan.summary;
    const summary = new BlockSummary(crew, this.#plan.summary);
    const reservoir = new Reservoir(crew.local, rows, this.#plan.reservoir);
    await crew.inTurns(
      cutIntoBlocks(rows, blockRows),
      (block) => Promise.all([summary.add(block), observe?.(block)]),
    );
    await summary.settle();
    await crew.within(async (scope) => {
      const codes = reservoir.allocate(scope, rows.count);
      await crew.together(encodeBlock, rows, reservoir.grid, codes);
      // The sample is allocated next, and so takes the pages that the rows leave.
      this.#scope[Symbol.dispose]();
      reservoir.add(codes);
    });
    const scope = crew.local.scope();
    const blocks = new RowBlocks(
      run,
      scope,
      screen,
      layout,
      { blockRows, keptRows: 0 },
      (block) =>
        Promise.all([
          summary.add(block),
          this.#offer(reservoir, block),
          observe?.(block),
        ]),
    );
    return { summary, reservoir, blocks, scope };
  }

  /** Encodes a block on any worker, and offers it to the sample in its turn. */
  #offer(reservoir: Reservoir, block: PointFields): Promise<unknown> {
    const { crew } = this.#setup.run, before = this.#offered;
    return this.#offered = crew.within(async (scope) => {
      const codes = reservoir.allocate(scope, block.count);
      await Promise.all([
        crew.solo(encodeBlock, block, reservoir.grid, codes),
        before,
      ]);
      reservoir.add(codes);
    });
  }
}
