import { rowBytes } from "../features/stored_rows.ts";
import { BlockSummary } from "./block_summary.ts";
import type { Intake, IntakeSetup } from "./intake.ts";
import { rowsInBudget } from "./plan.ts";
import { RowBlocks } from "./row_blocks.ts";

/** Summarizes rows as they come, and keeps them too while they fit. */
export function rowIntake(
  { run, settings, layout, screen, plan, observe }: IntakeSetup,
): Intake {
  const scope = run.crew.local.scope(),
    summary = new BlockSummary(run.crew, plan);
  const keptRows = rowsInBudget(settings, layout.dims, rowBytes(layout));
  const blocks = new RowBlocks(run, scope, screen, layout, {
    blockRows: plan.blockRows,
    keptRows,
  }, (block) => Promise.all([summary.add(block), observe?.(block)]));
  return {
    write: (chunk) => blocks.write(chunk),
    async finish() {
      const last = await blocks.finish(), { kept } = blocks;
      if (last.count > 0) await observe?.(last);
      const cells = await summary.finish(last);
      if (!kept) scope[Symbol.dispose]();
      return { rows: blocks.count, kept, cells, sample: null };
    },
  };
}
