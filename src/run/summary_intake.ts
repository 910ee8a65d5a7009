import { sum } from "../base/sums.ts";
import { MergeTree } from "../stages/summarize/merge_tree.ts";
import { mergeParts } from "./block_summary.ts";
import type { Intake, IntakeSetup } from "./intake.ts";
import { cellsOfChunk, checkSummary, importCells } from "./summary_cells.ts";

/** Merges stored summaries, which must all match the settings. */
export function summaryIntake(
  { run, settings, layout, screen, plan }: IntakeSetup,
): Intake {
  const { crew } = run, tree = new MergeTree(crew, plan, plan.fanIn);
  let rows = 0;
  return {
    async write(chunk) {
      const cells = chunk.cells!;
      checkSummary(chunk, cells.facts, settings, layout);
      screen.counts.add(cells.facts);
      if (chunk.rows === 0) return;
      run.rows = rows += sum(cells.rowCounts);
      // Waiting for the merge that this may start keeps the reader from running ahead.
      await tree.add(
        Promise.resolve(importCells(crew.heap, cellsOfChunk(chunk))),
      );
    },
    async finish() {
      const cells = await mergeParts(
        crew,
        await tree.parts(),
        layout.dims,
        plan,
      );
      return { rows, kept: null, cells, sample: null };
    },
  };
}
