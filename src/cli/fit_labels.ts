// `fit --labels`: where the labelled rows go, and the pass that writes them.

import type { Model } from "../base/types/model.ts";
import { holdsSummary } from "../formats/arrow/marks.ts";
import type { InputFrame } from "../formats/frames/input_frame.ts";
import { checkSameRows, refuseToLabelSummary } from "../run/fit_labels.ts";
import { chooseDestination, type Destination } from "./destination.ts";
import type { OutputFormat } from "./output_formats.ts";
import { checkApart, type Output } from "./protect_files.ts";
import { refuseUsage } from "./usage.ts";

export interface LabelFlags {
  readonly labels?: string;
  readonly labelsFormat?: OutputFormat;
}

/** Null if no labels are wanted. They may share a place with nothing. */
export function chooseLabelDestination(
  { labels, labelsFormat }: LabelFlags,
  inputs: readonly (string | undefined)[],
  outputs: readonly (Output | undefined)[],
): Destination | null {
  if (labels === undefined) {
    if (labelsFormat) {
      refuseUsage(
        "--labels-format has no effect without --labels",
        "Add --labels FILE, or leave it out",
      );
    }
    return null;
  }
  const destination = chooseDestination(
    { output: labels, format: labelsFormat },
    inputs,
    { output: "--labels", format: "--labels-format" },
  );
  checkApart(destination.path, outputs);
  return destination;
}

/** Stops a fit whose labels could not be written, at its first frame. */
export async function* onlyRows(
  frames: AsyncIterable<InputFrame>,
): AsyncGenerator<InputFrame> {
  for await (const frame of frames) {
    if (holdsSummary(frame)) refuseToLabelSummary(frame.origin);
    yield frame;
  }
}

/** Fails before the output is complete, if the rows are not those of the fit. */
export async function* sameRows(
  frames: AsyncIterable<InputFrame>,
  model: Model,
): AsyncGenerator<InputFrame> {
  let rows = 0;
  for await (const frame of frames) {
    rows += frame.rows;
    yield frame;
  }
  checkSameRows(model, rows);
}
