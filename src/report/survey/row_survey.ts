// Labels rows, and keeps what the page needs: totals, a sample and portraits.

import { DualmeansError } from "../../base/errors.ts";
import { sum } from "../../base/sums.ts";
import { counted } from "../../base/text/counts.ts";
import { quote } from "../../base/text/messages.ts";
import type { FeatureChunk } from "../../base/types/chunk.ts";
import type { Frame } from "../../base/types/frame.ts";
import type { Labels } from "../../base/types/labels.ts";
import type { Model } from "../../base/types/model.ts";
import type { AssignOptions } from "../../base/types/options.ts";
import { valuesOf } from "../../compute/points/points.ts";
import { isUsableWeight } from "../../features/row_check.ts";
import type { LabelledPoints } from "../../run/label_block.ts";
import { Labeller } from "../../run/labeller.ts";
import { Portraitist } from "../rows/portraits.ts";
import type { Findings } from "./findings.ts";
import { PointSample } from "./point_sample.ts";

/** How far two sums of the same costs may differ, as some are taken in float32. */
const COST_TOLERANCE = 1e-4;

function weightOf(chunk: FeatureChunk, row: number): number {
  const weight = chunk.weights ? chunk.weights[row] : 1;
  if (weight === 0 || isUsableWeight(weight)) return weight;
  throw new DualmeansError(
    "INVALID_WEIGHT",
    `The weight in column ${quote(chunk.layout.weightColumn!)} is ` +
      `${Number.isNaN(weight) ? "missing" : weight} in ${chunk.locate(row)}. ` +
      "Give each row a weight that a fit accepts.",
  );
}

export class RowSurvey implements Disposable {
  readonly #model: Model;
  readonly #hasHeldLabels: boolean;
  readonly #labeller: Labeller;
  readonly #sample: PointSample;
  readonly #totals: Pick<Model, "counts" | "weights" | "costs">;
  #ignoredColumns: readonly string[] | undefined;
  #portraitist: Portraitist | undefined;

  /** With `held` labels, the findings are good only for the rows of the fit. */
  constructor(
    model: Model,
    options: AssignOptions,
    held?: readonly Int32Array[],
  ) {
    const zeros = () => model.centers.map(() => 0);
    this.#model = model;
    this.#hasHeldLabels = held !== undefined;
    this.#sample = new PointSample(model);
    this.#totals = { counts: zeros(), weights: zeros(), costs: zeros() };
    this.#labeller = new Labeller(
      model,
      { ...options, missing: model.means ? "mean" : "skip" },
      held,
      (block, chunk, labels) => this.#count(block, chunk, labels),
    );
  }

  get isEmpty(): boolean {
    return this.#sample.isEmpty;
  }

  /** Whether the rows are those of the fit, as far as their totals can tell. */
  get matchesFit(): boolean {
    const model = this.#model, { counts, weights, costs } = this.#totals;
    if (sum(counts) !== model.rows) return false;
    const slack = COST_TOLERANCE * model.cost + this.#roundingOfCost();
    const excess = sum(costs) - model.cost;
    if (!model.sizes || this.#hasHeldLabels) {
      return (model.costIsExact ? Math.abs(excess) : excess) <= slack;
    }
    // Labels by price have the least cost plus prices, so no more than the fit's.
    const paid = model.sizes.prices.map((price, c) =>
      price * (weights[c] - model.weights[c])
    );
    return !model.costIsExact || excess + sum(paid) <= slack;
  }

  async add(frame: Frame): Promise<void> {
    if (frame.rows === 0) return;
    const labels = await this.#labeller.label(frame);
    this.#portraitist ??= new Portraitist(this.#withOwnColumns());
    await this.#portraitist.add(frame, labels);
  }

  finish(): Findings {
    const found = {
      model: this.#withOwnColumns(),
      sample: this.#sample.finish(),
      portraits: this.#portraitist!.finish(false),
      caveat: null,
    };
    if (this.matchesFit) return found;
    this.#labeller.finish();
    const { sizes, rows } = this.#model, totals = this.#totals;
    return {
      ...found,
      model: {
        ...found.model,
        ...totals,
        rows: sum(totals.counts),
        cost: sum(totals.costs),
        costIsExact: true,
        lowerBound: null,
        certificate: null,
        sizes: sizes && { ...sizes, areExact: false },
      },
      caveat: `The model was fitted on ${counted(rows, "row")}, and these ` +
        "are others. The report's sizes and costs are those of the " +
        `${counted(sum(totals.counts), "row")} given.`,
    };
  }

  [Symbol.dispose](): void {
    this.#labeller[Symbol.dispose]();
  }

  /** A cost of nearly 0 is all rounding, in proportion to the centers' size. */
  #roundingOfCost(): number {
    const { centers, weights } = this.#model;
    const squares = centers.map((center) => sum(center.map((x) => x * x)));
    return Number.EPSILON ** 1.5 * sum(squares.map((it, c) => it * weights[c]));
  }

  /** The source may have columns that the fit never saw, such as a title. */
  #withOwnColumns(): Model {
    return { ...this.#model, ignoredColumns: this.#ignoredColumns! };
  }

  #count(
    { heap, points, positions, costs }: LabelledPoints,
    chunk: FeatureChunk,
    { clusters }: Labels,
  ): void {
    this.#ignoredColumns ??= chunk.layout.ignoredColumns;
    const totals = this.#totals, weighty: number[] = [];
    for (let i = 0; i < points.count; i++) {
      const row = positions[i] - 1, weight = weightOf(chunk, row);
      if (weight === 0) continue;
      totals.counts[clusters[row]]++;
      totals.weights[clusters[row]] += weight;
      totals.costs[clusters[row]] += weight * costs[i];
      weighty.push(i);
    }
    const values = valuesOf(heap, points), { dims } = points;
    this.#sample.offer(weighty.length, (at) => {
      const i = weighty[at], row = positions[i] - 1;
      return {
        point: values.slice(i * dims, (i + 1) * dims),
        weight: weightOf(chunk, row),
        label: clusters[row],
      };
    });
  }
}
