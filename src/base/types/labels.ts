/** The cluster of a row that was skipped. Its distance is NaN. */
export const NO_CLUSTER = -1;

/** One entry per row. */
export interface Labels {
  readonly clusters: Int32Array;
  readonly distances: Float64Array;
}

/** The names of the two columns that labelling adds. */
export type LabelNames = readonly [cluster: string, distance: string];
