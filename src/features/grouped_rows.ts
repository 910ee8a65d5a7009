// Holds the rows of a source, checked but not encoded, until each group has all of its own.

import { DualmeansError } from "../base/errors.ts";
import { MAX_GROUPS } from "../base/limits.ts";
import { counted, showCount } from "../base/text/counts.ts";
import { option, quote } from "../base/text/messages.ts";
import type {
  Category,
  CategoryColumn,
  FeatureChunk,
  FeatureLayout,
} from "../base/types/chunk.ts";
import type { Metric, Missing } from "../base/types/space.ts";
import { copyRows } from "./copy_rows.ts";
import { Vocabulary, withCategories } from "./encodings/categories.ts";
import { Means } from "./encodings/means.ts";
import { RowCheck } from "./row_check.ts";
import { RowCounts } from "./row_counts.ts";
import { rowBytes } from "./stored_rows.ts";
import { PagedRows } from "./paged_rows.ts";

const PIECE_VALUES = 2 ** 14;
/** A row's group, and its place once the rows are sorted. */
const INDEX_BYTES = 8;
/** What a group takes on its way into the model, besides its rows and centers. */
const GROUP_BYTES = 512;

/** The rows of one group, as positions among all that are held. */
export interface Members {
  readonly text: Category;
  readonly rows: Int32Array;
}

/** A chunk as plain data, which a worker can be sent. */
export type PlainChunk = Omit<FeatureChunk, "locate">;

/** How rows are judged, and the bytes that they may take. */
export interface Terms {
  readonly metric: Metric;
  readonly missing: Missing;
  readonly budget: number;
}

export class GroupedRows {
  readonly layout: FeatureLayout;
  readonly counts = new RowCounts();
  /** Over all groups; null unless gaps are filled. */
  readonly means: Means | null;
  readonly #budget: number;
  readonly #check: RowCheck;
  readonly #vocabularies: Vocabulary[];
  readonly #numbers: PagedRows<Float32Array | Float64Array>;
  readonly #weights = new PagedRows(Float64Array);
  readonly #codes: PagedRows<Uint16Array>;
  readonly #groups = new PagedRows(Int32Array);
  /** Groups are numbered as they first show. */
  readonly #ids = new Map<Category, number>();
  readonly #sizes: number[] = [];
  #keyBytes = 0;

  constructor(layout: FeatureLayout, { metric, missing, budget }: Terms) {
    const { dims, fitsFloat32, categorical = [] } = layout;
    this.layout = layout;
    this.means = missing === "mean" ? new Means(dims) : null;
    this.#budget = budget;
    this.#check = new RowCheck(missing, { metric, scales: null }, this.counts);
    this.#vocabularies = categorical.map((name) => new Vocabulary(name));
    this.#numbers = fitsFloat32
      ? new PagedRows(Float32Array, dims)
      : new PagedRows(Float64Array, dims);
    this.#codes = new PagedRows(Uint16Array, categorical.length);
  }

  get count(): number {
    return this.#groups.count;
  }

  /** The layout of centers, with the categories of all groups. */
  get wholeLayout(): FeatureLayout {
    return withCategories(this.layout, this.#vocabularies);
  }

  /** The groups that were seen, but none of whose rows count. */
  get emptyGroups(): Category[] {
    return [...this.#ids.keys()].filter((_, id) => this.#sizes[id] === 0);
  }

  /** What is left of the budget. */
  get freeBytes(): number {
    const perRow = rowBytes(this.layout) + 2 * this.#vocabularies.length +
      INDEX_BYTES;
    return this.#budget - this.count * perRow - this.#keyBytes;
  }

  /** Refuses to go on unless so many more bytes fit the budget. */
  checkRoom(bytes = 0): void {
    if (bytes <= this.freeBytes) return;
    throw new DualmeansError(
      "LIMIT_EXCEEDED",
      `Fitting by group (--by) holds all rows and centers in memory, which ` +
        `ran out at ${counted(this.count, "row")} in ` +
        `${counted(this.#ids.size, "group")}. Raise ${option("memory")}, ` +
        "or fit some of the groups at a time.",
    );
  }

  add(chunk: FeatureChunk): void {
    const { dims } = this.layout, { codes, categories } = chunk.keys!;
    const ids = categories.map((text) => this.#idOf(text));
    const pieceRows = Math.min(
      chunk.rows,
      Math.ceil(PIECE_VALUES / (dims + 1)),
    );
    const numbers = new Float64Array(pieceRows * dims);
    for (let start = 0; start < chunk.rows; start += pieceRows) {
      const count = Math.min(pieceRows, chunk.rows - start);
      copyRows(chunk, start, count, numbers);
      // The check encodes some rows, which each group's fit will do again.
      const judged = this.#check.seesEveryRow ? numbers.slice() : numbers;
      for (let i = 0, row = start; i < count; i++, row++) {
        if (!this.#check.passes(chunk, row, judged, i * dims)) continue;
        this.means?.addRow(numbers, i * dims, chunk.weights?.[row] ?? 1);
        this.#numbers.push(numbers, i * dims);
        if (chunk.weights) this.#weights.push(chunk.weights, row);
        if (this.#vocabularies.length > 0) this.#addCategories(chunk, row);
        this.#groups.push(ids, codes[row]);
        this.#sizes[ids[codes[row]]]++;
      }
      this.checkRoom();
    }
  }

  /** The groups that have rows, each with its rows in their order. */
  sort(): Members[] {
    const order = new Int32Array(this.count);
    let end = 0;
    const next = this.#sizes.map((size) => (end += size) - size);
    for (let row = 0; row < order.length; row++) {
      order[next[this.#groups.at(row)]++] = row;
    }
    return Array.from(this.#ids, ([text, id]) => (
      { text, rows: order.subarray(next[id] - this.#sizes[id], next[id]) }
    )).filter(({ rows }) => rows.length > 0);
  }

  /** The mean over all groups, for each coordinate in which these rows have only gaps. */
  fillsFor(rows: Int32Array): Map<number, number> {
    const lacks = (dim: number): boolean =>
      !rows.some((row) => Number.isFinite(this.#numbers.at(row, dim)));
    const means = this.means?.list() ?? [];
    return new Map([...means.entries()].filter(([dim]) => lacks(dim)));
  }

  /** A copy of these rows, with the coordinates in `fills` set. */
  pick(rows: Int32Array, fills: ReadonlyMap<number, number>): PlainChunk {
    const { layout } = this;
    let end = 0;
    const values = layout.features.map(({ width }) => {
      const first = (end += width) - width;
      const own = this.#numbers.pick(rows, first, width);
      return fills.size === 0
        ? own
        : Float64Array.from(own, (x, at) => fills.get(first + at % width) ?? x);
    });
    return {
      layout: fills.size > 0 ? { ...layout, fitsFloat32: false } : layout,
      rows: rows.length,
      values,
      weights: layout.weightColumn === null ? null : this.#weights.pick(rows),
      categorical: this.#vocabularies.map((
        { categories },
        i,
      ): CategoryColumn => ({ categories, codes: this.#codes.pick(rows, i) })),
    };
  }

  #addCategories({ categorical }: FeatureChunk, row: number): void {
    this.#codes.push(
      this.#vocabularies.map((it, i) => it.learn(categorical![i], row)),
    );
  }

  #idOf(text: Category): number {
    const known = this.#ids.get(text);
    if (known !== undefined) return known;
    if (this.#ids.size === MAX_GROUPS) {
      throw new DualmeansError(
        "LIMIT_EXCEEDED",
        `Column ${quote(this.layout.by!.name)} has more than the limit of ` +
          `${showCount(MAX_GROUPS)} groups. Choose another for ${
            option("by")
          }, ` +
          "or fit some of the groups at a time.",
      );
    }
    this.#keyBytes += GROUP_BYTES + 2 * (text?.length ?? 0);
    this.#ids.set(text, this.#sizes.length);
    return this.#sizes.push(0) - 1;
  }
}
