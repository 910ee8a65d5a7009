// Gathers all that the page needs in one pass, for a model that exists already.

import { DualmeansError } from "../../base/errors.ts";
import type { Frame, ReadContext } from "../../base/types/frame.ts";
import type { Model } from "../../base/types/model.ts";
import type { AssignOptions } from "../../base/types/options.ts";
import { holdsSummary } from "../../formats/arrow/marks.ts";
import { HELD_LABELS } from "../../run/held_labels.ts";
import type { Findings } from "./findings.ts";
import { RowSurvey } from "./row_survey.ts";
import { SummarySurvey } from "./summary_survey.ts";

export async function survey(
  frames: AsyncIterable<Frame>,
  model: Model,
  context: ReadContext,
  { workers, pool }: Pick<AssignOptions, "workers" | "pool">,
): Promise<Findings> {
  const options = { workers, pool, onWarning: context.warn };
  const held = HELD_LABELS.get(model);
  // Only the end tells whether held labels apply, so rows are labelled both ways.
  using asFitted = held &&
    new RowSurvey(model, { ...options, workers: pool ? undefined : 0 }, held);
  using rows = new RowSurvey(model, options);
  const summaries = new SummarySurvey(model, context);
  let holdsCells: boolean | undefined;
  for await (const frame of frames) {
    context.signal.throwIfAborted();
    holdsCells ??= holdsSummary(frame);
    if (holdsCells !== holdsSummary(frame)) {
      throw new DualmeansError(
        "INVALID_SUMMARY",
        "The source mixes rows with summaries. Pass one or the other.",
      );
    }
    for (const it of holdsCells ? [summaries] : [asFitted, rows]) {
      await it?.add(frame);
    }
  }
  summaries.checkEnd();
  const chosen = holdsCells
    ? summaries
    : asFitted?.matchesFit
    ? asFitted
    : rows;
  if (!chosen.isEmpty) return chosen.finish();
  throw new DualmeansError(
    "NO_ROWS",
    "The source has no rows to report on. Pass rows that have every feature " +
      "of the model.",
  );
}
