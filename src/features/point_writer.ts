import type { FeatureChunk } from "../base/types/chunk.ts";
import type { Space } from "../base/types/space.ts";
import { categoricalOf, Vocabulary } from "./encodings/categories.ts";
import type { Reshape } from "./encodings/encoding.ts";
import { reshapeOf } from "./space.ts";

/** Hears of a row of the chunk whose value in that column is no known category. */
export type OnUnseen = (row: number, column: string) => void;

/** Writes the unscaled points of rows that have gaps, categories or places. */
export class PointWriter {
  readonly #means: Space["means"];
  readonly #reshape: Reshape | undefined;
  readonly #vocabularies: Vocabulary[];
  readonly #onUnseen: OnUnseen | undefined;

  constructor(space: Space, onUnseen?: OnUnseen) {
    this.#means = space.means;
    this.#reshape = reshapeOf(space);
    this.#vocabularies = categoricalOf(space).map(({ name, categories }) =>
      new Vocabulary(name, categories)
    );
    this.#onUnseen = onUnseen;
  }

  /** The row has passed its check, and its numbers start at `first`. */
  write(
    chunk: FeatureChunk,
    row: number,
    numbers: ArrayLike<number>,
    first: number,
    points: Float32Array | Float64Array,
    at: number,
  ): void {
    if (this.#reshape) return this.#reshape.toPoint(numbers, first, points, at);
    for (let dim = 0, { dims } = chunk.layout; dim < dims; dim++) {
      const x = numbers[first + dim];
      points[at++] = Number.isFinite(x) ? x : this.#means![dim];
    }
    for (let i = 0; i < this.#vocabularies.length; i++) {
      const vocabulary = this.#vocabularies[i];
      const code = vocabulary.find(chunk.categorical![i], row);
      if (code < 0) this.#onUnseen?.(row, vocabulary.name);
      const width = vocabulary.categories.length;
      for (let c = 0; c < width; c++) points[at++] = c === code ? 1 : 0;
    }
  }
}
