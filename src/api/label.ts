import { DualmeansError } from "../base/errors.ts";
import { joinLabels, type Labels } from "../base/types/labels.ts";
import type { Model } from "../base/types/model.ts";
import type { AssignOptions, FitOptions } from "../base/types/options.ts";
import type { Source } from "../base/types/source.ts";
import { holdsSummary } from "../formats/arrow/marks.ts";
import { openSource, sourceFrames } from "../formats/source.ts";
import {
  checkSameRows,
  checkSizesHold,
  labellerOfFit,
  refuseToLabelSummary,
} from "../run/fit_labels.ts";
import { fitSource } from "../run/fit_source.ts";
import { Labeller } from "../run/labeller.ts";
import { withReadShare } from "../run/read_progress.ts";
import { checkAssignment } from "./options/assign_options.ts";
import { checkSignal } from "./options/checks.ts";
import { resolveOptions } from "./options/fit_options.ts";

/** The options of `fit`, or a model that exists and the options of `assign`. */
export type LabelOptions =
  | FitOptions
  | (AssignOptions & Pick<FitOptions, "signal"> & { readonly model: Model });

/** Each row's cluster and distance, in the order of the rows. */
export interface Labelled extends Labels {
  /** The model that was fitted or given. */
  readonly model: Model;
}

async function labelAll(
  source: Source,
  labeller: Labeller,
  { columns }: Model,
  signal: AbortSignal = new AbortController().signal,
): Promise<Labels> {
  const context = { signal, warn: labeller.warn, columns };
  const parts: Labels[] = [];
  for await (const frame of sourceFrames(source, context)) {
    signal.throwIfAborted();
    if (holdsSummary(frame)) refuseToLabelSummary(frame.origin);
    parts.push(await labeller.label(frame));
  }
  labeller.finish();
  return joinLabels(parts);
}

async function fitAndLabel(
  source: Source,
  options: FitOptions,
): Promise<Labelled> {
  const settings = resolveOptions(options), chunks = await openSource(source);
  if (!chunks.canReopen) {
    throw new DualmeansError(
      "INVALID_SOURCE",
      "To fit and label rows, they must be read twice. Pass an array, a " +
        "table, readBatches() of a file, or a function that opens them.",
    );
  }
  const model = await fitSource(chunks, withReadShare(settings, chunks));
  checkSizesHold(model);
  using labeller = labellerOfFit(model, settings);
  const labels = await labelAll(source, labeller, model, settings.signal);
  checkSameRows(model, labels.clusters.length);
  return { model, ...labels };
}

/**
 * Gives each row's cluster and distance, as arrays. With the options of `fit`,
 * it fits the rows first; with a `model`, it applies that as `assign` does.
 * A row that is skipped has the cluster −1 and the distance NaN.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * import { label } from "../../mod.ts";
 *
 * const { model, clusters } = await label([[0], [2], [9]], { k: 2 });
 * deepStrictEqual([...clusters], [0, 0, 1]);
 * const { distances } = await label([[7]], { model });
 * deepStrictEqual([...distances], [2]);
 * ```
 */
export async function label(
  source: Source,
  options: LabelOptions,
): Promise<Labelled> {
  if (!(typeof options === "object" && options && "model" in options)) {
    return await fitAndLabel(source, options);
  }
  const { model, signal, ...rest } = options;
  checkAssignment(model, rest);
  checkSignal(signal);
  using labeller = new Labeller(model, rest);
  const labels = await labelAll(source, labeller, model, signal ?? undefined);
  return { model, ...labels };
}
