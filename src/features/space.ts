// The seam between rows and points. A model stores its space as plain data, and
// this file turns that into encodings, which are all that the rest of a run sees.

import { normalize } from "../base/sums.ts";
import { coordinateNames } from "../base/text/center_names.ts";
import type { Feature } from "../base/types/chunk.ts";
import type { Model } from "../base/types/model.ts";
import type { Metric, Missing, Space } from "../base/types/space.ts";
import type { Points } from "../compute/kernels/core.generated.ts";
import type { Heap } from "../compute/memory/heap.ts";
import { categoricalOf, widthOf } from "./encodings/categories.ts";
import { COSINE } from "./encodings/cosine.ts";
import type { Encoding, Reshape } from "./encodings/encoding.ts";
import { unscaledCenters } from "./encodings/fixed_directions.ts";
import { GEO } from "./encodings/geo.ts";
import { scaledBy } from "./encodings/standardize.ts";

const METRIC_ENCODINGS: Readonly<Record<Metric, readonly Encoding[]>> = {
  euclidean: [],
  cosine: [COSINE],
  geo: [GEO],
};

export const METRICS = Object.keys(METRIC_ENCODINGS) as readonly Metric[];

export function isMetric(value: unknown): value is Metric {
  return METRICS.includes(value as Metric);
}

/** The steps from a row to its point, in order. */
export function encodingsOf({ metric, scales }: Space): Encoding[] {
  return [...METRIC_ENCODINGS[metric], ...scales ? [scaledBy(scales)] : []];
}

export const MISSING_ACTIONS: readonly Missing[] = ["error", "skip", "mean"];

/** Whether the space has categories or means, which only all the rows can tell. */
export function isLearnt(space: Space): boolean {
  return Boolean(space.means) || categoricalOf(space).length > 0;
}

/** The first version of the stored formats that can describe the space, or its model. */
export function formatVersionOf(
  space: Space & Pick<Model, "by" | "sizes">,
): 1 | 2 {
  if (unscaledCenters(space, space.centers).length > 0) return 2;
  return space.by || space.sizes || isLearnt(space) || space.metric === "geo"
    ? 2
    : 1;
}

/** Whether the numbers of rows enter their points unchanged. */
export function isPlain(space: Space): boolean {
  return encodingsOf(space).length === 0 && !space.means;
}

/** Whether a center cannot simply be the mean of its points. */
export function constrainsCenters(space: Space): boolean {
  return encodingsOf(space).some(({ constrain }) => constrain);
}

/** How the space changes the number of coordinates, if it does. */
export function reshapeOf(
  { metric }: Pick<Space, "metric">,
): Reshape | undefined {
  return METRIC_ENCODINGS[metric].find(({ reshape }) => reshape)?.reshape;
}

type Shape = Pick<Space, "metric"> & { readonly features: readonly Feature[] };

/** The features as a point has them: those of a center, but for places. */
export function pointFeatures(shape: Shape): readonly Feature[] {
  const width = reshapeOf(shape)?.dims;
  return width ? [{ name: "point", width, isVector: true }] : shape.features;
}

/** The number of a point's coordinates. */
export function pointDims(shape: Shape): number {
  return widthOf(pointFeatures(shape));
}

/** One name per coordinate of a point. */
export function pointNames(shape: Shape): string[] {
  return coordinateNames(pointFeatures(shape));
}

/** Gives the distance that users see, from the squared one between points. */
export function distanceIn(space: Space): (squared: number) => number {
  const convert = encodingsOf(space).find((it) => it.toDistance)?.toDistance;
  return convert ? (squared) => convert(Math.sqrt(squared)) : Math.sqrt;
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
  const reshape = reshapeOf(space), dims = reshape?.dims ?? centers[0].length;
  const values = new Float64Array(centers.length * dims);
  centers.forEach((center, c) =>
    reshape
      ? reshape.toPoint(center, 0, values, c * dims)
      : values.set(center, c * dims)
  );
  for (const c of unscaledCenters(space, centers)) {
    normalize(values, c * dims, dims);
  }
  encodeAll(values, dims, space);
  return values;
}

/** A point in input units, as a model would list it if it were a center. */
export function pointAsCenter(point: Float64Array, space: Space): number[] {
  const values = point.slice();
  const steps = encodingsOf(space).map(({ decode }) => decode).reverse();
  applyToAll(steps, values, values.length);
  const reshape = reshapeOf(space);
  if (reshape) return reshape.toCenter(values);
  // `Array.from` is several times slower.
  const center = new Array<number>(values.length);
  for (let i = 0; i < values.length; i++) center[i] = values[i];
  return center;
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
  const listed = Array.from(
    { length: count },
    (_, c) => pointAsCenter(values.subarray(c * dims, (c + 1) * dims), space),
  );
  if (encodings.length > 0) values.set(centersInSpace(listed, space));
  return listed;
}
