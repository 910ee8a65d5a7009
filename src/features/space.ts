// The seam between rows and points. A model stores its space as plain data, and
// this file turns that into encodings, which are all that the rest of a run sees.

import type { Metric, Space } from "../base/types/space.ts";
import type { Points } from "../compute/kernels/core.generated.ts";
import type { Heap } from "../compute/memory/heap.ts";
import { COSINE } from "./encodings/cosine.ts";
import type { Encoding } from "./encodings/encoding.ts";
import { scaledBy } from "./encodings/standardize.ts";

const METRIC_ENCODINGS: Readonly<Record<Metric, readonly Encoding[]>> = {
  euclidean: [],
  cosine: [COSINE],
};

export const METRICS = Object.keys(METRIC_ENCODINGS) as readonly Metric[];

export function isMetric(value: unknown): value is Metric {
  return METRICS.includes(value as Metric);
}

/** The steps from a row to its point, in order. */
export function encodingsOf({ metric, scales }: Space): Encoding[] {
  return [...METRIC_ENCODINGS[metric], ...scales ? [scaledBy(scales)] : []];
}

/** Whether rows are their own points. */
export function isPlain(space: Space): boolean {
  return encodingsOf(space).length === 0;
}

/** Whether a center cannot simply be the mean of its points. */
export function constrainsCenters(space: Space): boolean {
  return encodingsOf(space).some(({ constrain }) => constrain);
}

function applyToAll(
  steps: readonly Encoding["encode"][],
  values: Float64Array,
  dims: number,
): void {
  for (const step of steps) {
    if (!step) continue;
    for (let at = 0; at < values.length; at += dims) step(values, at, dims);
  }
}

/** Turns row-major rows that were admitted, or centers, into points in place. */
export function encodeAll(
  values: Float64Array,
  dims: number,
  space: Space,
): void {
  applyToAll(encodingsOf(space).map(({ encode }) => encode), values, dims);
}

/** A model's centers in its space, row-major. A fit measures exactly these. */
export function centersInSpace(
  centers: readonly (readonly number[])[],
  space: Space,
): Float64Array {
  const dims = centers[0].length;
  const values = new Float64Array(centers.length * dims);
  centers.forEach((center, c) => values.set(center, c * dims));
  encodeAll(values, dims, space);
  return values;
}

/**
 * Returns the centers as a model lists them, and sets them to just what a reader
 * of that model will compute, so that both settle every close call alike.
 */
export function publishCenters(
  heap: Heap,
  centers: Points,
  space: Space,
): number[][] {
  const { count, dims } = centers, encodings = encodingsOf(space);
  const values = heap.f64(centers.values, count * dims);
  applyToAll(encodings.map(({ constrain }) => constrain), values, dims);
  applyToAll(encodings.map(({ decode }) => decode).reverse(), values, dims);
  const listed = Array.from({ length: count }, (_, c) => {
    const center = new Array<number>(dims);
    for (let i = 0; i < dims; i++) center[i] = values[c * dims + i];
    return center;
  });
  encodeAll(values, dims, space);
  return listed;
}
