/** The cluster of a row that was skipped. Its distance is NaN. */
export const NO_CLUSTER = -1;

/** One entry per row. */
export interface Labels {
  readonly clusters: Int32Array;
  readonly distances: Float64Array;
  /** If asked for: `length` entries per row, nearest first. */
  readonly nearest?: Labels & { readonly length: number };
}

/** The columns that labelling adds. The last two come only with `nearest`. */
export const LABEL_NAMES = [
  "cluster",
  "distance",
  "nearest_clusters",
  "nearest_distances",
] as const;

/** The names that the added columns get beside those of an input, in that order. */
export type LabelNames = readonly string[];

/** Labels for `rows` rows, none of which has a cluster yet. */
export function blankLabels(rows: number, nearest?: number): Labels {
  return {
    clusters: new Int32Array(rows).fill(NO_CLUSTER),
    distances: new Float64Array(rows).fill(NaN),
    nearest: nearest === undefined
      ? undefined
      : { ...blankLabels(rows * nearest), length: nearest },
  };
}

/** A row's nearest clusters and their distances; none if they were not asked for. */
export function nearestOf(
  { clusters, nearest }: Labels,
  row: number,
): (number[] | null)[] {
  if (!nearest) return [];
  const start = row * nearest.length;
  return [nearest.clusters, nearest.distances].map((values) =>
    clusters[row] === NO_CLUSTER
      ? null
      : Array.from(values.subarray(start, start + nearest.length))
  );
}
