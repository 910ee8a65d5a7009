// The labels that a fit gives to its own rows. Every caller gets them here, and
// asks for them in the order in which the fit read the rows.

import { DualmeansError } from "../base/errors.ts";
import { counted, showCount } from "../base/text/counts.ts";
import { option, warnOnConsole } from "../base/text/messages.ts";
import type { Model } from "../base/types/model.ts";
import { HELD_LABELS } from "./held_labels.ts";
import { Labeller } from "./labeller.ts";
import type { Settings } from "./settings.ts";

/** Passes on only those warnings that the fit has not given. */
function warnAfterFit(
  model: Model,
  { onWarning = warnOnConsole }: Pick<Settings, "onWarning">,
): (message: string) => void {
  return (message) => {
    if (!model.warnings.includes(message)) onWarning(message);
  };
}

export function labellerOfFit(model: Model, settings: Settings): Labeller {
  const { workers, pool } = settings;
  // Even under "error", a row of weight 0 may have passed the fit with a gap.
  const missing = settings.missing === "error" ? "skip" : settings.missing;
  const onWarning = warnAfterFit(model, settings);
  const options = { missing, workers, pool, onWarning };
  return new Labeller(model, options, HELD_LABELS.get(model));
}

/** Refuses labels that would break the limits on sizes. */
export function checkSizesHold({ sizes }: Model): void {
  if (!sizes || sizes.areExact) return;
  throw new DualmeansError(
    "SIZES_NOT_MET",
    "The rows outgrew the memory, so their labels would not meet the limits on " +
      `sizes. Raise ${option("memory")}, or assign the rows to the model for ` +
      "sizes that are near.",
  );
}

/** Refuses labels for other rows than the fit saw, as far as a count can tell. */
export function checkSameRows(model: Model, rows: number): void {
  const fitted = model.rows + model.skippedRows + model.weightlessRows;
  if (rows === fitted) return;
  throw new DualmeansError(
    "SOURCE_CHANGED",
    `The fit read ${counted(fitted, "row")}, but there were ` +
      `${showCount(rows)} to label. Keep the input unchanged during the run.`,
  );
}

export function refuseToLabelSummary(origin: string): never {
  throw new DualmeansError(
    "INVALID_OPTION",
    `There are no rows for labels (--labels) in ${origin}, which holds a ` +
      "summary. Fit it without them, then assign the rows to the model.",
  );
}
