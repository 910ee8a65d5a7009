// Rows wait here, checked but not yet encoded, while their categories and means
// are being learnt.

import type { FeatureChunk, FeatureLayout } from "../base/types/chunk.ts";
import type { Missing } from "../base/types/space.ts";
import { copyRows } from "./copy_rows.ts";
import { Vocabulary, withCategories } from "./encodings/categories.ts";
import { Means } from "./encodings/means.ts";
import { RowCheck } from "./row_check.ts";
import { RowCounts } from "./row_counts.ts";

const PIECE_VALUES = 2 ** 16;
const MOST_PIECE_ROWS = 1_024;

interface Piece {
  rows: number;
  readonly numbers: Float32Array | Float64Array;
  readonly weights: Float64Array | null;
  readonly codes: Uint16Array[];
}

export class HeldRows {
  /** Rows that wait now. */
  count = 0;
  /** Rows that have counted so far. */
  total = 0;
  readonly counts = new RowCounts();
  /** Of all rows so far; null unless gaps are filled. */
  readonly means: Means | null;
  readonly #layout: FeatureLayout;
  readonly #check: RowCheck;
  readonly #vocabularies: Vocabulary[];
  readonly #pieceRows: number;
  readonly #pieces: Piece[] = [];

  constructor(layout: FeatureLayout, missing: Missing) {
    const { dims, categorical = [] } = layout;
    const space = { metric: "euclidean", scales: null } as const;
    this.#layout = layout;
    this.#check = new RowCheck(missing, space, this.counts);
    this.#vocabularies = categorical.map((name) => new Vocabulary(name));
    this.#pieceRows = Math.min(MOST_PIECE_ROWS, Math.ceil(PIECE_VALUES / dims));
    this.means = missing === "mean" ? new Means(dims) : null;
  }

  /** The layout of points, with the categories seen so far. */
  get pointLayout(): FeatureLayout {
    return withCategories(this.#layout, this.#vocabularies);
  }

  /** Takes rows from `start` on until `most` wait, and returns where it stopped. */
  add(chunk: FeatureChunk, start: number, most: number): number {
    const { dims } = this.#layout, vocabularies = this.#vocabularies;
    while (start < chunk.rows && this.count < most) {
      const piece = this.#openPiece(), { numbers, weights, codes } = piece;
      const room = Math.min(this.#pieceRows - piece.rows, most - this.count);
      const end = Math.min(chunk.rows, start + room);
      let first = piece.rows * dims;
      copyRows(chunk, start, end - start, numbers.subarray(first));
      for (; start < end; start++, first += dims) {
        if (!this.#check.passes(chunk, start, numbers, first)) continue;
        const at = piece.rows++, weight = chunk.weights?.[start] ?? 1;
        this.means?.addRow(numbers, first, weight);
        if (at * dims < first) {
          numbers.copyWithin(at * dims, first, first + dims);
        }
        if (weights) weights[at] = weight;
        for (let i = 0; i < codes.length; i++) {
          codes[i][at] = vocabularies[i].learn(chunk.categorical![i], start);
        }
        this.count++;
        this.total++;
      }
    }
    return start;
  }

  /** Gives up the oldest rows, `least` or a few more, with their numbers as one vector. */
  take(least: number): FeatureChunk[] {
    const features = [{ name: "", width: this.#layout.dims, isVector: true }];
    const layout = { ...this.#layout, features }, chunks: FeatureChunk[] = [];
    for (const left = this.count - least; this.count > Math.max(0, left);) {
      const { rows, numbers, weights, codes } = this.#pieces.shift()!;
      const categorical = this.#vocabularies
        .map(({ categories }, i) => ({ categories, codes: codes[i] }));
      const locate = (): string => "a row that was held";
      chunks.push({
        layout,
        rows,
        values: [numbers],
        weights,
        categorical,
        locate,
      });
      this.count -= rows;
    }
    return chunks;
  }

  #openPiece(): Piece {
    const rows = this.#pieceRows, last = this.#pieces.at(-1);
    if (last && last.rows < rows) return last;
    const { dims, fitsFloat32, weightColumn } = this.#layout;
    const piece = {
      rows: 0,
      numbers: new (fitsFloat32 ? Float32Array : Float64Array)(rows * dims),
      weights: weightColumn === null ? null : new Float64Array(rows),
      codes: this.#vocabularies.map(() => new Uint16Array(rows)),
    };
    this.#pieces.push(piece);
    return piece;
  }
}
