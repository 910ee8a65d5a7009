import type { ChunkSource, FeatureLayout } from "../chunk.ts";
import { DualmeansError } from "../errors.ts";
import { RowBlocks, rowBytes } from "../ingest/row_blocks.ts";
import { Screen } from "../ingest/screen.ts";
import type { PointFields } from "../memory/points.ts";
import type { Settings } from "../options.ts";
import type { Projection } from "../project/project.ts";
import { type Cells, rowsAsCells } from "../summarize/cells.ts";
import { MergeTree } from "../summarize/merge_tree.ts";
import {
  deservesWorkers,
  planSummary,
  rowsInBudget,
  type SummaryPlan,
} from "./plan.ts";
import type { Run } from "./run.ts";

/** What one read of the source leaves. */
export interface FirstPass {
  readonly layout: FeatureLayout;
  readonly cells: Cells;
  readonly projection: Projection;
  /** Every row, if they fit the budget. */
  readonly kept: PointFields | null;
  readonly rows: number;
  readonly skippedRows: number;
  readonly weightlessRows: number;
}

function noRows({ skippedRows, weightlessRows }: Screen): DualmeansError {
  return new DualmeansError(
    "NO_ROWS",
    skippedRows + weightlessRows === 0
      ? "Cannot cluster as the input has no rows: check what produces it"
      : `Cannot cluster as no rows are left (${skippedRows} with a missing ` +
        `value, ${weightlessRows} with weight 0): check the chosen columns`,
  );
}

/** Reads the source once, into a bounded summary and as many rows as fit. */
export async function readFirstPass(
  run: Run,
  source: ChunkSource,
  settings: Settings,
  planFor: (settings: Settings, dims: number) => SummaryPlan = planSummary,
): Promise<FirstPass> {
  const { crew } = run;
  const screen = new Screen(crew.local, settings.missing === "skip");
  const scope = crew.local.scope();
  const start = (layout: FeatureLayout) => {
    const plan = planFor(settings, layout.dims);
    const tree = new MergeTree(run, plan, plan.fanIn);
    const keptRows = rowsInBudget(settings, layout.dims, rowBytes(layout));
    const sizes = { blockRows: plan.blockRows, keptRows };
    const blocks = new RowBlocks(run, scope, screen, layout, sizes, (block) => {
      const summary = crew.solo("reduceCells", rowsAsCells(block), plan);
      tree.add(summary);
      return summary;
    });
    return { layout, plan, tree, blocks };
  };

  let reading: ReturnType<typeof start> | undefined;
  for await (const chunk of source.open(run.readRequest(settings))) {
    run.signal.throwIfAborted();
    reading ??= start(chunk.layout);
    if (deservesWorkers(settings, run.rows + chunk.rows, chunk.layout.dims)) {
      run.hireWorkers();
    }
    await reading.blocks.write(chunk);
  }
  if (!reading?.blocks.count) throw noRows(screen);
  screen.checkScale();

  const { layout, plan, tree, blocks } = reading;
  const last = await blocks.finish(), parts = await tree.parts();
  if (last.count > 0) {
    parts.push(await crew.together("reduceCells", rowsAsCells(last), plan));
  }
  if (!blocks.kept) scope[Symbol.dispose]();
  return {
    layout,
    cells: await crew.together("mergeCells", parts, plan),
    projection: plan.projection,
    kept: blocks.kept,
    rows: blocks.count,
    skippedRows: screen.skippedRows,
    weightlessRows: screen.weightlessRows,
  };
}
