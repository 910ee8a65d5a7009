import type { Category } from "./chunk.ts";
import type { Metric, Missing } from "./space.ts";

/** A proof that no k centers cost less than `lowerBound`. It is plain JSON data. */
export interface Certificate {
  /** The format's version: 2 with categories, means or places. Every later release reads it. */
  readonly version: 1 | 2;
  /** The argument that proves the bound. Later releases may add names. */
  readonly method: string;
  /** No k centers, wherever they lie, cost less on these rows. */
  readonly lowerBound: number;
  /** Set if the fitted centers reach that bound, to one part in a million. */
  readonly optimal?: true;
  /** The number of centers that the bound is for. */
  readonly k: number;
  /** Rows that count: neither skipped nor of weight 0. */
  readonly rows: number;
  /** A hash of those rows in order, to notice other data. */
  readonly checksum: number;
  /** The feature columns, in order. */
  readonly columns: readonly string[];
  /** The weight column, if there was one. */
  readonly weightColumn: string | null;
  /** What was done with rows that miss a value. */
  readonly missing: Missing;
  /** The space in which costs are measured, as in the model. */
  readonly space: {
    readonly metric: Metric;
    readonly scales: readonly number[] | null;
    readonly means?: readonly number[];
    /** The categories of the last columns, one list for each. */
    readonly categories?: readonly (readonly Category[])[];
  };
  /** The numbers that a check needs, a few per row. Model files omit them. */
  readonly witness?: object;
}
