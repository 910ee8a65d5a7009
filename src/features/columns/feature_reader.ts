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
import { numbersOf } from "./offered_columns.ts";
import { readCategories } from "./read_categories.ts";
import { readKeys } from "./read_keys.ts";

export interface FeatureRequest {
  /** By default, the numeric columns. */
  readonly columns?: readonly string[];
  readonly categorical?: readonly string[];
  readonly by?: string;
  readonly weight?: string;
  /** The shapes that the numeric columns must have, if a model has fixed them. */
  readonly features?: readonly Feature[];
  warn(message: string): void;
}

function checkShapes({ features, origin }: Choice, wanted: readonly Feature[]) {
  wanted.forEach(({ name, width, isVector }, i) => {
    const { kind, type } = features[i];
    if (kind === "empty" || isVector === (kind === "vector")) return;
    throw new DualmeansError(
      "UNSUPPORTED_INPUT",
      `Column ${quote(name)} of ${origin} is ${type}, which does not fit ` +
        "the model. Give it " +
        `${
          isVector ? `a list of ${width} numbers` : "one number"
        } in each row.`,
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

  /** The features among the columns of the frame that was read last. */
  choose(frame: Frame): Choice {
    if (this.#last?.columns === frame.columns) return this.#last.choice;
    throw new Error("A frame must be read before its features are asked for");
  }

  async #choose(frame: Frame): Promise<Choice> {
    if (this.#last?.columns === frame.columns) return this.#last.choice;
    const { features } = this.#request;
    const choice = await chooseColumns(frame, this.#request);
    if (features) checkShapes(choice, features);
    this.#last = { columns: frame.columns, choice };
    return choice;
  }

  /** Decodes a frame that has rows. A vector that was always null has width 0. */
  async read(frame: Frame): Promise<FeatureChunk> {
    const { rows, locate } = frame, widths = this.#widths;
    const choice = await this.#choose(frame);
    const values: NumberArray[] = [];
    for (const [i, feature] of choice.features.entries()) {
      values[i] = await numbersOf(frame, feature, widths[i] ?? 0);
      widths[i] ||= values[i].length / rows;
    }
    const layout = describeLayout(choice, widths);
    const categorical = await readCategories(frame, choice.categorical);
    const keys = await readKeys(frame, choice.by);
    const weights = choice.weight && await numbersOf(frame, choice.weight, 1);
    return { layout, rows, values, categorical, keys, weights, locate };
  }
}
