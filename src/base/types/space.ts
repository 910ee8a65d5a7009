/** How rows are compared. Cosine compares their directions only. */
export type Metric = "euclidean" | "cosine";

/** The space in which distances, costs and bounds are measured. */
export interface Space {
  /** With `"cosine"`, each row is first divided by its length. */
  readonly metric: Metric;
  /** With `standardize`, what each coordinate is first multiplied by. */
  readonly scales: readonly number[] | null;
}
