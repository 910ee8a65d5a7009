import type { RecordBatch } from "../deps/arrow.ts";
import { type Source, toChunkSource } from "../input/source.ts";
import type { SummarizeOptions } from "../options.ts";
import { summarizeChunks } from "../run/summarize_chunks.ts";

/**
 * Reads the source once, into a batch of cells whose size does not grow with
 * the rows. `fit` takes any number of such summaries in place of their rows, for
 * this k or a smaller one, and `summarize` merges them into one. Summaries that
 * do not match reject with the code `INVALID_SUMMARY`.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * import { fit, summarize } from "../../mod.ts";
 *
 * const monday = await summarize([{ x: 0 }, { x: 9 }], { k: 8 });
 * const tuesday = await summarize([{ x: 2 }], { k: 8 });
 * const model = await fit([monday, tuesday], { k: 2 });
 * deepStrictEqual(model.centers, [[1], [9]]);
 * ```
 */
export async function summarize(
  source: Source,
  options: SummarizeOptions,
): Promise<RecordBatch> {
  const summary = await summarizeChunks(toChunkSource(source), options);
  const { summaryToBatch } = await import("./summary_batch.ts");
  return await summaryToBatch(summary);
}
