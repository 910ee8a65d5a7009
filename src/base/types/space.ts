import type { Feature } from "./feature.ts";

/** How rows are compared: as they are, by direction, or as places on the globe. */
export type Metric = "euclidean" | "cosine" | "geo";

/** What is done with a null, NaN or infinite number. */
export type Missing = "error" | "skip" | "mean";

/** The space in which distances, costs and bounds are measured. */
export interface Space {
  /** With `"cosine"`, each row is first divided by its length. */
  readonly metric: Metric;
  /** With `standardize`, what each coordinate is first multiplied by. */
  readonly scales: readonly number[] | null;
  /** With `missing: "mean"`, what fills a gap in each numeric coordinate. */
  readonly means?: readonly number[];
  /** Under cosine, so many leading centers of a model may have any length. */
  readonly fixed?: number;
  readonly centers?: readonly (readonly number[])[];
  /** Needed only if some of them have categories. */
  readonly features?: readonly Feature[];
}
