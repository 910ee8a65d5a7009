/** A proof that no k centers cost less than `lowerBound`. It is plain JSON data. */
export interface Certificate {
  /** The format's version. Every later release reads it. */
  readonly version: 1;
  /** The argument that proves the bound. Later releases may add names. */
  readonly method: string;
  /** No k centers, wherever they lie, cost less on these rows. */
  readonly lowerBound: number;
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
  readonly missing: "error" | "skip";
  /** The space in which costs are measured, as in the model. */
  readonly space: {
    readonly metric: "euclidean" | "cosine" | "geo";
    readonly scales: readonly number[] | null;
  };
  /** The numbers that a check needs, a few per row. Model files omit them. */
  readonly witness?: object;
}
