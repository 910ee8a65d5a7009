// How the values of one unused column divide among the clusters.

import { sum } from "../../base/sums.ts";

/** A column with more different values holds no categories. */
const MOST_TEXTS = 200;
const MOST_NUMBERS = 30;
const FEW_VALUES = 5;

export interface Division {
  readonly column: string;
  /** The commonest first. A missing value is empty. */
  readonly values: readonly string[];
  /** Rows by value, then by the cluster's place among the portraits. */
  readonly counts: readonly Float64Array[];
  /** From 0 to 1: how much a row's cluster tells about its value. */
  readonly strength: number;
}

/** Goodman and Kruskal's τ: the share of the Gini impurity that clusters remove. */
function strengthOf(counts: readonly Float64Array[]): number {
  const sizes = counts[0].map((_, c) => sum(counts.map((rows) => rows[c])));
  const rows = sum(sizes);
  const before = sum(counts.map((it) => (sum(it) / rows) ** 2));
  const after = sum(
    counts.map((it) => sum(it.map((n, c) => n && n * n / sizes[c] / rows))),
  );
  return (after - before) / (1 - before);
}

export class CategoryTally {
  /** Null once there are too many values. */
  #counts: Map<string, Float64Array> | null = new Map();
  readonly #most: number;

  constructor(
    readonly column: string,
    readonly clusters: number,
    holdsNumbers: boolean,
  ) {
    this.#most = holdsNumbers ? MOST_NUMBERS : MOST_TEXTS;
  }

  get isOpen(): boolean {
    return this.#counts !== null;
  }

  /** Counts the rows whose place is not negative. */
  add(places: Int32Array, valueAt: (row: number) => string): void {
    const all = this.#counts!;
    for (let row = 0; row < places.length; row++) {
      if (places[row] < 0) continue;
      const value = valueAt(row);
      let counts = all.get(value);
      if (!counts) {
        if (all.size === this.#most) return void (this.#counts = null);
        all.set(value, counts = new Float64Array(this.clusters));
      }
      counts[places[row]]++;
    }
  }

  /** Null unless there are several values, and they repeat. */
  finish(): Division | null {
    const entries = [...this.#counts ?? []]
      .map(([value, counts]) => ({ value, counts, rows: sum(counts) }))
      .sort((a, b) => b.rows - a.rows);
    const present = entries.filter(({ value }) => value !== "");
    const rows = sum(present.map(({ rows }) => rows)), { length } = present;
    // Titles that come twice are no categories, but a small table may have a few.
    const repeats = rows >= length * (length <= FEW_VALUES ? 2 : 4);
    if (length < 2 || !repeats) return null;
    const counts = entries.map(({ counts }) => counts);
    return {
      column: this.column,
      values: entries.map(({ value }) => value),
      counts,
      strength: strengthOf(counts),
    };
  }
}

/** The commonest value in one cluster and its share, unless it has no rows. */
export function commonestIn(
  { values, counts }: Division,
  place: number,
): { value: string; share: number } | null {
  const rows = counts.map((it) => it[place]), most = Math.max(...rows);
  if (most === 0) return null;
  return { value: values[rows.indexOf(most)], share: most / sum(rows) };
}
