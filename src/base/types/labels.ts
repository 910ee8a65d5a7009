/** The cluster of a row that was skipped. Its distance is NaN. */
export const NO_CLUSTER = -1;

/** One entry per row. */
export interface Labels {
  /** Each row's cluster, or −1 if it was skipped. */
  readonly clusters: Int32Array;
  /** Each row's distance to its center, or NaN if it was skipped. */
  readonly distances: Float64Array;
  /** If asked for: `length` entries per row, nearest first, and −1 past the last. */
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

/** The labels of several runs of rows, end to end. */
export function joinLabels(parts: readonly Labels[]): Labels {
  const rows = parts.reduce((sum, { clusters }) => sum + clusters.length, 0);
  const { clusters, distances } = blankLabels(rows), first = parts[0]?.nearest;
  let at = 0;
  for (const part of parts) {
    clusters.set(part.clusters, at);
    distances.set(part.distances, at);
    at += part.clusters.length;
  }
  if (!first) return { clusters, distances };
  const lists = joinLabels(parts.map(({ nearest }) => nearest!));
  return { clusters, distances, nearest: { ...lists, length: first.length } };
}

/** The length of a row's list of nearest clusters. A small group's is short. */
export function listLength(
  { clusters, length: stride }: NonNullable<Labels["nearest"]>,
  row: number,
): number {
  let length = stride;
  while (length > 0 && clusters[row * stride + length - 1] === NO_CLUSTER) {
    length--;
  }
  return length;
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
      : Array.from(values.subarray(start, start + listLength(nearest, row)))
  );
}
