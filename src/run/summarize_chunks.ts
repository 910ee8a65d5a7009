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
          isPartial: true,
          planFor: (adopted, dims) =>
            planSummary({ ...adopted, memory: settings.memory }, dims),
        }),
      () => null,
    );
    if (!first?.cells) throw noRows(first);
    const { cells, layout, gaps, space: { metric } } = first;
    const { skippedRows, weightlessRows, filledRows, missingColumns } = first;
    run.warnOfOmissions(first);
    const noData = metric !== "geo" &&
      noDataWarning(run.crew.local, cells, layout);
    if (noData) run.warn(noData);
    const facts = {
      k: settings.k,
      seed: first.settings.seed,
      metric,
      standardize: cells.spreads !== 0,
      skippedRows,
      weightlessRows,
      filledRows,
      missingColumns,
    };
    return { ...exportCells(run.crew.heap, cells, layout), gaps, facts };
  });
}
