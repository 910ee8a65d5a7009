// Reads features frame by frame, for stages that pass every row on.

import { DualmeansError } from "../../base/errors.ts";
import { quote } from "../../base/text/messages.ts";
import type {
  Feature,
  FeatureChunk,
  NumberArray,
} from "../../base/types/chunk.ts";
import type { Frame } from "../../base/types/frame.ts";
import {
  type Choice,
  chooseColumns,
  describeLayout,
} from "./choose_columns.ts";

export interface FeatureRequest {
  /** By default, the numeric columns. */
  readonly columns?: readonly string[];
  /** The shapes that the columns must have, if a model has fixed them. */
  readonly features?: readonly Feature[];
  warn(message: string): void;
}

function checkShapes({ features, origin }: Choice, wanted: readonly Feature[]) {
  wanted.forEach(({ name, width, isVector }, i) => {
    const { kind, type } = features[i];
    if (kind === "empty" || isVector === (kind === "vector")) return;
    throw new DualmeansError(
      "UNSUPPORTED_INPUT",
      `Cannot use column ${quote(name)} of ${origin} as it is ${type}: the ` +
        `model needs ${isVector ? `a list of ${width} numbers` : "one number"}`,
    );
  });
}

export class FeatureReader {
  readonly #request: FeatureRequest;
  readonly #widths: number[];
  #last: { columns: Frame["columns"]; choice: Choice } | undefined;

  constructor(request: FeatureRequest) {
    this.#request = request;
    this.#widths = request.features?.map(({ width }) => width) ?? [];
  }

  /** Finds the features among the frame's columns. */
  choose(frame: Frame): Choice {
    if (this.#last?.columns === frame.columns) return this.#last.choice;
    const { features } = this.#request;
    const choice = chooseColumns(frame, this.#request);
    if (features) checkShapes(choice, features);
    this.#last = { columns: frame.columns, choice };
    return choice;
  }

  /** Decodes a frame that has rows. A vector that was always null has width 0. */
  async read(frame: Frame): Promise<FeatureChunk> {
    const { rows, locate } = frame, widths = this.#widths;
    const choice = this.choose(frame);
    const values: NumberArray[] = [];
    for (const [i, { position, kind }] of choice.features.entries()) {
      const isBlankVector = kind === "empty" && widths[i] > 1;
      values[i] = isBlankVector
        ? new Float64Array(rows * widths[i]).fill(NaN)
        : await frame.numbers(position, widths[i] ?? 0);
      widths[i] ||= values[i].length / rows;
    }
    const layout = describeLayout(choice, widths);
    return { layout, rows, values, weights: null, locate };
  }
}
