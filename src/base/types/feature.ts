/** A value of a categorical column, as text. Null stands for a missing one. */
export type Category = string | null;

/** One input column that takes part in the clustering. */
export interface Feature {
  /** The column's name in the input. */
  readonly name: string;
  /** Its coordinates in a center: 1, a vector's length, or one per category. */
  readonly width: number;
  /** Whether the column holds a list per row, even a list of one. */
  readonly isVector: boolean;
  /** If it is categorical: the values whose shares a center lists, in order. */
  readonly categories?: readonly Category[];
}
