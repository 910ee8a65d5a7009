import type { RecordBatch } from "../base/deps/arrow.ts";
import type { SummarizeOptions } from "../base/types/options.ts";
import type { Source } from "../base/types/source.ts";
import { openSource } from "../formats/source.ts";
import { withReadShare } from "../run/read_progress.ts";
import { summarizeChunks } from "../run/summarize_chunks.ts";
import { resolveSummarizeOptions } from "./options/fit_options.ts";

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
  const settings = resolveSummarizeOptions(options);
  const chunks = await openSource(source);
  const summary = await summarizeChunks(
    chunks,
    withReadShare(settings, chunks),
  );
  const { summaryToBatch } = await import(
    "../formats/summary/summary_batch.ts"
  );
  return await summaryToBatch(summary);
}
