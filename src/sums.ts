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
