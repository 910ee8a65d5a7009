// Narrows frames of any format to the chunks that the numeric stages read.

import { DualmeansError } from "../../base/errors.ts";
import { isIdentifierName } from "../../base/text/column_names.ts";
import { option, quote } from "../../base/text/messages.ts";
import type {
  FeatureChunk,
  FeatureLayout,
  NumberArray,
  ReadRequest,
} from "../../base/types/chunk.ts";
import type { Frame } from "../../base/types/frame.ts";
import {
  type Choice,
  chooseColumns,
  describeLayout,
  matchColumns,
} from "./choose_columns.ts";
import { numbersOf } from "./offered_columns.ts";
import { readCategories } from "./read_categories.ts";
import { readKeys } from "./read_keys.ts";

/** Fewer consecutive integers than this may well be a coincidence. */
const MIN_COUNTER_ROWS = 20;

/** The most values held back while a vector's length is still unknown. */
const MAX_WAITING_VALUES = 2 ** 22;

type Rows = Omit<FeatureChunk, "layout">;

function countsUp(values: NumberArray): boolean {
  return values.length >= MIN_COUNTER_ROWS && Number.isInteger(values[0]) &&
    values.every((value, row) => value === values[0] + row);
}

function warnOfIdentifiers(choice: Choice, rows: Rows, request: ReadRequest) {
  const mayBeAccident = !request.columns && choice.features.length > 1;
  choice.features.forEach(({ name, kind }, i) => {
    if (kind === "vector") return;
    if (isIdentifierName(name) || (mayBeAccident && countsUp(rows.values[i]))) {
      request.warn(
        `Column ${quote(name)} looks like an identifier, which would ` +
          `distort the clusters. Leave it out with ${option("columns")}.`,
      );
    }
  });
}

/** Decodes the chosen columns, and fills in the widths that it learns. */
async function readRows(frame: Frame, choice: Choice, widths: number[]) {
  const { rows, locate } = frame;
  const values: NumberArray[] = [];
  for (const [i, feature] of choice.features.entries()) {
    const width = widths[i] ?? 0, isShapeless = feature.isUnseen && !width;
    values.push(
      isShapeless
        ? new Float32Array(0)
        : await numbersOf(frame, feature, width),
    );
    widths[i] ||= values[i].length / rows;
  }
  const weights = choice.weight &&
    await numbersOf(frame, choice.weight, 1);
  const categorical = await readCategories(frame, choice.categorical);
  const keys = await readKeys(frame, choice.by);
  return { rows, values, categorical, keys, weights, locate };
}

function refuseNullVectors(choice: Choice, widths: number[]): never {
  const { name } = choice.features[widths.indexOf(0)];
  throw new DualmeansError(
    "MISSING_VALUE",
    `The length of the vectors in ${quote(name)} is unknown, as ` +
      `${choice.origin} starts with nothing but nulls there. Remove ` +
      `those rows, or choose other columns with ${option("columns")}.`,
  );
}

/** Turns the frames of one source into chunks of the chosen columns. */
export class RowChunker {
  readonly #request: ReadRequest;
  readonly #widths: number[];
  readonly #waiting: Rows[] = [];
  #waitingValues = 0;
  #first: Choice | undefined;
  #latest: { columns: Frame["columns"]; choice: Choice } | undefined;
  #layout: FeatureLayout | undefined;

  /** The features' widths are learnt from the rows, unless they are known. */
  constructor(request: ReadRequest, knownWidths: readonly number[]) {
    this.#request = request;
    this.#widths = [...knownWidths];
  }

  /** Takes a frame that has rows. They wait while a vector's length is unknown. */
  async *add(frame: Frame): AsyncGenerator<FeatureChunk> {
    const widths = this.#widths;
    const rows = await readRows(frame, await this.#choose(frame), widths);
    if (widths.includes(0)) return this.#hold(rows);
    if (!this.#layout) {
      this.#layout = describeLayout(this.#first!, widths);
      warnOfIdentifiers(this.#first!, rows, this.#request);
    }
    const layout = this.#layout;
    for (const held of this.#waiting.splice(0)) {
      const values = held.values.map((array, i) =>
        array.length ? array : new Float32Array(held.rows * widths[i]).fill(NaN)
      );
      yield { ...held, values, layout };
    }
    yield { ...rows, layout };
  }

  /** Refuses a source whose vectors never showed their length. */
  finish(): void {
    if (this.#first && !this.#layout) {
      refuseNullVectors(this.#first, this.#widths);
    }
  }

  async #choose(frame: Frame): Promise<Choice> {
    const { columns } = frame;
    // Text that was null so far may yet turn out to hold vectors.
    const isOpen = !this.#layout &&
      this.#first?.features.some(({ isUnseen }, i) =>
        isUnseen && !this.#widths[i]
      );
    if (isOpen) {
      this.#first = await chooseColumns(frame, { ...this.#request, warn() {} });
      this.#latest = { columns, choice: this.#first };
    }
    if (this.#latest?.columns === columns) return this.#latest.choice;
    const choice = this.#first
      ? await matchColumns(frame, this.#first, this.#request)
      : this.#first = await chooseColumns(frame, this.#request);
    this.#latest = { columns, choice };
    return choice;
  }

  #hold(rows: Rows): void {
    const widths = this.#widths;
    this.#waitingValues += rows.rows *
      widths.reduce((sum, w) => sum + (w || 1), 0);
    if (this.#waitingValues > MAX_WAITING_VALUES) {
      refuseNullVectors(this.#first!, widths);
    }
    const values = rows.values.map((array) => array.slice());
    this.#waiting.push({
      ...rows,
      values,
      weights: rows.weights?.slice() ?? null,
    });
  }
}
