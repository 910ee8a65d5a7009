import type { ChunkSource, Summary } from "../base/types/chunk.ts";
import { noDataWarning } from "../features/no_data.ts";
import { noRows, takeInSource } from "./first_pass.ts";
import { planSummary } from "./plan.ts";
import { Run } from "./run.ts";
import type { Settings } from "./settings.ts";
import { exportCells } from "./summary_cells.ts";

/**
 * Summarizes rows, or merges summaries. If every row is skipped, the summary has
 * no cells, and merges like any other.
 */
export async function summarizeChunks(
  source: ChunkSource,
  settings: Settings,
): Promise<Summary> {
  return await Run.perform(settings, async (run) => {
    // The budget shapes the summary as in a fit, but no rows need be kept.
    const first = await run.stage(
      "summarize",
      () =>
        takeInSource(run, source, { ...settings, memory: 0 }, {
          planFor: (adopted, dims) =>
            planSummary({ ...adopted, memory: settings.memory }, dims),
        }),
      () => null,
    );
    if (!first?.cells) throw noRows(first);
    const { cells, layout, skippedRows, weightlessRows } = first;
    run.warnOfSkipped(skippedRows);
    const noData = noDataWarning(run.crew.local, cells, layout);
    if (noData) run.warn(noData);
    return exportCells(run.crew.heap, cells, layout, {
      k: settings.k,
      seed: first.settings.seed,
      metric: first.space.metric,
      standardize: cells.spreads !== 0,
      skippedRows,
      weightlessRows,
    });
  });
}
