// What a model holds besides its centers when each group was fitted on its own.

/** What the rows of a group have in common. Null stands for a missing value. */
export type GroupKey = string | number | boolean | null;

/** The type of all keys. Dates, and integers beyond 2⁵³, are held as text. */
export type KeyType = "text" | "integer" | "number" | "boolean" | "date";

/** One group of a model. */
export interface Group {
  /** The value of the grouping column. */
  readonly key: GroupKey;
  /** Where its cluster 0 is in the model's `centers`, `counts` and so on. */
  readonly start: number;
  /** Its number of clusters. */
  readonly clusters: number;
  /** With `standardize`, its own scales. */
  readonly scales?: readonly number[];
  /** With `missing: "mean"`, its own means. */
  readonly means?: readonly number[];
}

/** How the centers of a model divide among groups. */
export interface Grouping {
  /** The column that tells a row's group. */
  readonly column: string;
  /** The type of the keys. */
  readonly type: KeyType;
  /** In ascending order of their keys, with null last. */
  readonly groups: readonly Group[];
}
