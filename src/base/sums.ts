// Plain float64 loops for the calling thread. The verifier keeps its own.

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function dot(x: Float64Array, y: Float64Array): number {
  let total = 0;
  for (let i = 0; i < x.length; i++) total += x[i] * y[i];
  return total;
}

/** Adds `scale · y` to `x`, and returns `x`. */
export function addTo(
  x: Float64Array,
  scale: number,
  y: Float64Array,
): Float64Array {
  for (let i = 0; i < x.length; i++) x[i] += scale * y[i];
  return x;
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
