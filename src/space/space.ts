/** How rows are compared. Cosine compares their directions only. */
export type Metric = "euclidean" | "cosine";

/** The space in which distances, costs and bounds are measured. */
export interface Space {
  /** With `"cosine"`, each row is first divided by its length. */
  readonly metric: Metric;
  /** With `standardize`, what each coordinate is first multiplied by. */
  readonly scales: readonly number[] | null;
}

/** Scales the point at `start` to length 1. Returns false if it is zero. */
export function normalize(
  values: Float64Array,
  start: number,
  dims: number,
): boolean {
  let squares = 0;
  for (let i = start; i < start + dims; i++) squares += values[i] * values[i];
  if (squares < 1e-280) return false;
  const length = Math.sqrt(squares);
  for (let i = start; i < start + dims; i++) values[i] /= length;
  return true;
}

/** Standardizes row-major points in place. */
export function applyScales(values: Float64Array, { scales }: Space): void {
  if (!scales) return;
  for (let start = 0; start < values.length; start += scales.length) {
    for (let i = 0; i < scales.length; i++) values[start + i] *= scales[i];
  }
}

/** A model's centers in its space, row-major. A fit measures exactly these. */
export function centersInSpace(
  centers: readonly (readonly number[])[],
  space: Space,
): Float64Array {
  const dims = centers[0].length,
    values = new Float64Array(centers.length * dims);
  centers.forEach((center, c) => values.set(center, c * dims));
  applyScales(values, space);
  return values;
}

/** Row-major centers of a space, as a model lists them: in input units. */
export function centersInInputUnits(
  values: Float64Array,
  dims: number,
  { scales }: Space,
): number[][] {
  return Array.from({ length: values.length / dims }, (_, c) => {
    const center = new Array<number>(dims);
    for (let i = 0; i < dims; i++) {
      center[i] = values[c * dims + i] / (scales ? scales[i] : 1);
    }
    return center;
  });
}
