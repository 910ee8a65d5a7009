// The plane that keeps most of a sample's variance.

import { seededRandom } from "../base/random.ts";
import { addTo, dot, normalize } from "../base/sums.ts";

/** Enough for a picture: where convergence is slow, the axes are about as good. */
const ITERATIONS = 30;
/** Wide rows are thinned to this many values, but not below the least rows. */
const MOST_VALUES = 500_000;
const LEAST_ROWS = 100;

function largest(values: Float64Array): number {
  return values.reduce((a, b) => Math.abs(b) > Math.abs(a) ? b : a);
}

/** Power iteration. The axis is zero if the rows do not vary beside `earlier`. */
function leadingAxis(
  rows: Float64Array[],
  earlier?: Float64Array,
): Float64Array {
  const dims = rows[0].length, random = seededRandom(earlier ? 2 : 1);
  let axis = Float64Array.from({ length: dims }, () => random() - 0.5);
  for (let step = 0; step < ITERATIONS; step++) {
    const next = new Float64Array(dims);
    for (const row of rows) addTo(next, dot(row, axis), row);
    // Dividing keeps the squares finite, and gives the axis a stable sign.
    const unit = largest(next) || 1;
    axis = next.map((value) => value / unit);
    if (earlier) addTo(axis, -dot(axis, earlier), earlier);
    // What rounding leaves of the earlier axis is not a direction of the rows.
    if (dot(axis, axis) < 1e-20) return axis.fill(0);
    normalize(axis, 0, dims);
  }
  return axis;
}

/** The first two principal axes of centered rows, each of length 1 or 0. */
export function principalAxes(
  rows: Float64Array[],
): [Float64Array, Float64Array] {
  const wanted = Math.max(LEAST_ROWS, MOST_VALUES / rows[0].length);
  const stride = Math.ceil(rows.length / wanted);
  const thinned = rows.filter((_, i) => i % stride === 0);
  const first = leadingAxis(thinned);
  return [first, leadingAxis(thinned, first)];
}
