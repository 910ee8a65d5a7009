// Samples the cells of stored summaries, which stand in for their rows.

import { DualmeansError } from "../../base/errors.ts";
import { sum } from "../../base/sums.ts";
import { counted } from "../../base/text/counts.ts";
import { listNames } from "../../base/text/messages.ts";
import type { FeatureChunk } from "../../base/types/chunk.ts";
import type { Frame, ReadContext } from "../../base/types/frame.ts";
import type { Model } from "../../base/types/model.ts";
import {
  matchCoordinates,
  shapesOf,
} from "../../features/encodings/categories.ts";
import { pointDims, pointFeatures } from "../../features/space.ts";
import { SummaryReader } from "../../formats/summary/summary_reader.ts";
import { cellsOfChunk } from "../../run/summary_cells.ts";
import type { Findings } from "./findings.ts";
import { PointSample } from "./point_sample.ts";

function checkFeatures(chunk: FeatureChunk, model: Model): void {
  const [has, wanted] = [{ ...chunk.layout, ...chunk.cells!.facts }, model]
    .map(({ features, metric }) => [...shapesOf(features), metric]);
  if (JSON.stringify(has) === JSON.stringify(wanted)) return;
  const describe = (names: string[]) =>
    `${listNames(names.slice(0, -1))} (${names.at(-1)})`;
  throw new DualmeansError(
    "INVALID_SUMMARY",
    `The summary has the features ${describe(has)}, but the model has ` +
      `${describe(wanted)}. Pass the summaries that the model was fitted on.`,
  );
}

export class SummarySurvey {
  readonly #model: Model;
  readonly #reader: SummaryReader;
  readonly #sample: PointSample;
  #rows = 0;

  constructor(model: Model, context: ReadContext) {
    this.#model = model;
    this.#reader = new SummaryReader(context);
    this.#sample = new PointSample(model);
  }

  get isEmpty(): boolean {
    return this.#sample.isEmpty;
  }

  async add(frame: Frame): Promise<void> {
    const chunk = await this.#reader.add(frame), model = this.#model;
    if (!chunk) return;
    checkFeatures(chunk, model);
    const { layout, means, weights, rowCounts, gaps } = cellsOfChunk(chunk);
    this.#rows += sum(rowCounts);
    // Each summary has categories of its own, and fills gaps with its own means.
    const places = matchCoordinates(
      pointFeatures({ ...layout, metric: model.metric }),
      pointFeatures(model),
    );
    const shifts = gaps?.fills.map((it, i) => (model.means?.[i] ?? it) - it) ??
      [];
    this.#sample.offer(chunk.rows, (cell) => {
      const point = new Float64Array(pointDims(model));
      places.forEach((place, i) => {
        if (place < 0) return;
        const shift = shifts[i]
          ? shifts[i] * gaps!.shares[cell * shifts.length + i]
          : 0;
        point[place] = (means[cell * layout.dims + i] + shift) *
          (model.scales?.[place] ?? 1);
      });
      return { point, weight: weights[cell] };
    });
  }

  /** Refuses a summary that was cut off. */
  checkEnd(): void {
    this.#reader.finish();
  }

  finish(): Findings {
    const model = this.#model;
    const caveat = this.#rows === model.rows
      ? null
      : `The model was fitted on ${counted(model.rows, "row")}, but the ` +
        `summaries stand for ${counted(this.#rows, "row")}. The report's ` +
        "points come from the summaries, and its sizes and costs from the fit.";
    return { model, sample: this.#sample.finish(), portraits: null, caveat };
  }
}
