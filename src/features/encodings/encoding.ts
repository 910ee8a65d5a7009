/**
 * One way to measure, as a step from a row's numbers to a point in Euclidean
 * space. Each method changes the `dims` values at `start` in place, and an
 * encoding leaves out those that would do nothing.
 */
export interface Encoding {
  /** The largest sizes that the first numbers of a row may have. */
  readonly ranges?: readonly {
    readonly name: string;
    readonly limit: number;
  }[];
  /** Applies to rows alone. Returns what is wrong if the row has no point. */
  admit?(values: Float64Array, start: number, dims: number): string | null;
  /** Applies to rows, and to a model's centers. */
  encode?(values: Float64Array, start: number, dims: number): void;
  /** Undoes `encode`, so that a model lists its centers in input units. */
  decode?(values: Float64Array, start: number, dims: number): void;
  /** Moves a mean of points to the nearest place where a center may lie. */
  constrain?(values: Float64Array, start: number, dims: number): void;
  /** Comes before every other step, if a point has other coordinates than a row. */
  readonly reshape?: Reshape;
  /** Turns the straight distance between points into the one that users see. */
  toDistance?(straight: number): number;
}

/** The way between a row's numbers and a point with `dims` coordinates. */
export interface Reshape {
  readonly dims: number;
  toPoint(
    row: ArrayLike<number>,
    start: number,
    point: Float32Array | Float64Array,
    at: number,
  ): void;
  toCenter(point: Float64Array): number[];
}
