import { DualmeansError } from "../base/errors.ts";
import { option, warnOnConsole } from "../base/text/messages.ts";
import type { Model } from "../base/types/model.ts";
import type { CommonOptions } from "../base/types/options.ts";
import type { Source } from "../base/types/source.ts";
import { checkModel } from "../features/check_model.ts";
import { checkSaved } from "../formats/model/check_saved.ts";
import { sourceFrames } from "../formats/source.ts";
import {
  checkReaderOptions,
  checkSignal,
  checkWorkers,
} from "./options/checks.ts";

/** Options of `report`. */
export type ReportOptions = Pick<
  CommonOptions,
  "workers" | "pool" | "signal" | "onWarning"
>;

function checkReportable(model: Model): void {
  checkModel(model);
  checkSaved(model, "the model");
  if (!model.by) return;
  throw new DualmeansError(
    "INVALID_OPTION",
    `A report cannot show a model that was fitted with ${option("by")}. ` +
      "Fit one group's rows on their own, and report on those.",
  );
}

/** Passes each warning on once, unless the fit has given it. */
function warnOnce(
  { warnings }: Model,
  { onWarning = warnOnConsole }: ReportOptions,
): (message: string) => void {
  const given = new Set(warnings);
  return (message) => {
    if (!given.has(message)) onWarning(message);
    given.add(message);
  };
}

/**
 * Describes a model and its rows in one HTML page, which runs no script and
 * opens offline. The source is read once. If it holds other rows than the fit
 * saw, a warning and the page say so. The page quotes some rows in full.
 *
 * @example
 * ```ts
 * import { match } from "node:assert";
 * import { fit, report } from "../../mod.ts";
 *
 * const rows = [{ x: 0 }, { x: 2 }, { x: 9 }];
 * const html = await report(rows, await fit(rows, { k: 2 }));
 * match(html, /<h1>3 rows in 2 clusters<\/h1>/);
 * ```
 */
export async function report(
  source: Source,
  model: Model,
  options: ReportOptions = {},
): Promise<string> {
  checkReportable(model);
  checkReaderOptions(options, ["workers", "pool", "signal"]);
  checkWorkers(options);
  checkSignal(options.signal);
  const signal = options.signal ?? new AbortController().signal;
  signal.throwIfAborted();
  // Some formats name their columns by what is asked of them.
  const context = {
    signal,
    warn: warnOnce(model, options),
    columns: model.columns,
  };
  const { survey } = await import("../report/survey/survey.ts");
  const found = await survey(
    sourceFrames(source, context),
    model,
    context,
    options,
  );
  if (found.caveat) context.warn(found.caveat);
  const { renderReport } = await import("../report/report.ts");
  signal.throwIfAborted();
  return await renderReport(
    found.model,
    found.sample,
    found.portraits,
    found.caveat,
  );
}
