// What `fit` does with the rows besides fitting them: labels, and portraits of
// the clusters. A run that wants neither does not load this.

import type { Frame } from "../base/types/frame.ts";
import type { Model } from "../base/types/model.ts";
import { holdsSummary } from "../formats/arrow/marks.ts";
import type { InputFrame } from "../formats/frames/input_frame.ts";
import type { TextOptions } from "../formats/text/text_options.ts";
import { inputFrames, type Tap } from "../io/inputs.ts";
import { keepPipes } from "../io/kept_pipes.ts";
import type { Listing } from "../io/list_inputs.ts";
import { FrameSample } from "../report/rows/frame_sample.ts";
import { Portraitist, type Portraits } from "../report/rows/portraits.ts";
import { portraitLines } from "../report/rows/terminal.ts";
import { checkSizesHold, labellerOfFit } from "../run/fit_labels.ts";
import type { Labeller } from "../run/labeller.ts";
import { hasSizeLimits, type Settings } from "../run/settings.ts";
import type { Destination } from "./destination.ts";
import { onlyRows, sameRows } from "./fit_labels.ts";
import { type Status, terminalWidth } from "./status.ts";

export interface RowWishes {
  readonly labels: Destination | null;
  /** Who is to see portraits. Only a report is worth a pass of its own. */
  readonly audience: "report" | "terminal" | null;
}

export class FitRows implements Disposable {
  /** What the fit should read. */
  readonly inputs: Listing;
  /** What the fit's frames should pass through. */
  readonly tap: Tap | undefined;
  readonly #stack = new DisposableStack();
  readonly #sample: FrameSample | undefined;
  #portraits: Portraits | null | undefined;

  constructor(
    listing: Listing,
    readonly wishes: RowWishes,
    readonly text: TextOptions,
    readonly settings: Settings,
    readonly status: Status,
  ) {
    const { labels, audience } = wishes;
    // Labels that were held to limits on sizes cannot be told from a sample.
    const needsAll = labels || hasSizeLimits(settings);
    this.inputs = needsAll ? keepPipes(listing, this.#stack) : listing;
    if (labels) this.tap = onlyRows;
    else if (!needsAll && (audience === "terminal" || !listing.canReopen)) {
      const sample = this.#sample = new FrameSample(settings.seed);
      this.tap = (frames) => sample.watch(frames);
    }
  }

  async writeLabels(model: Model): Promise<void> {
    const { labels, audience } = this.wishes;
    if (!labels) return;
    checkSizesHold(model);
    const { writeLabelled } = await import("./assign_rows.ts");
    using labeller = labellerOfFit(model, this.settings);
    const portraitist = audience && new Portraitist(model);
    await writeLabelled(
      sameRows(this.#reread(model, labeller), model),
      labeller,
      labels,
      this.status,
      async (frame, labels) => await portraitist?.add(frame, labels),
    );
    this.#portraits = portraitist && portraitist.finish(false);
  }

  /** Null if the inputs were summaries, which hold no rows. */
  async portraits(model: Model): Promise<Portraits | null> {
    if (this.#portraits !== undefined) return this.#portraits;
    using labeller = labellerOfFit(model, { ...this.settings, onWarning() {} });
    const portraitist = new Portraitist(model), sample = this.#sample;
    const frames: Iterable<Frame> | AsyncIterable<Frame> = sample?.frames() ??
      this.#reread(model, labeller);
    for await (const frame of frames) {
      if (holdsSummary(frame)) break;
      await portraitist.add(frame, await labeller.label(frame));
      const { rows } = labeller;
      this.status.progress({ stage: "describe", rows, fraction: null });
    }
    return this.#portraits = portraitist.finish(sample?.isWhole === false);
  }

  /** Tells the terminal what each cluster is. */
  async show(model: Model): Promise<void> {
    const portraits = await this.portraits(model);
    if (!portraits) return;
    const lines = portraitLines(model, portraits, terminalWidth());
    for (const line of ["", ...lines, ""]) this.status.note(line);
  }

  [Symbol.dispose](): void {
    this.#stack.dispose();
  }

  #reread({ columns }: Model, { warn }: Labeller): AsyncIterable<InputFrame> {
    // Some formats name their columns by what is asked of them.
    const context = { signal: new AbortController().signal, warn, columns };
    return inputFrames(this.inputs, this.text, context);
  }
}
