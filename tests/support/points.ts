import { ok } from "node:assert";
import { toTable } from "../../bench/data.ts";
import { seededNormal } from "../../bench/generate.ts";
import { Points } from "../../src/compute/kernels/core.generated.ts";

export const distance = (x, y) =>
  x.reduce((sum, value, i) => sum + (value - y[i]) ** 2, 0);

export const sum = (values) =>
  values.reduce((total, value) => total + value, 0);

/** Each row's nearest center, the first on a tie, in plain float64. */
export function nearest(rows, centers) {
  return rows.map((row) => {
    const costs = centers.map((center) => distance(row, center));
    const cost = costs.reduce((a, b) => Math.min(a, b));
    return { label: costs.indexOf(cost), cost };
  });
}

export function costOf(rows, centers, weights?) {
  return sum(
    nearest(rows, centers).map(({ cost }, i) => cost * (weights?.[i] ?? 1)),
  );
}

export function near(actual, expected, share = 1e-9) {
  ok(
    Math.abs(actual - expected) <= share * Math.abs(expected),
    `${actual} is not within ${share} of ${expected}`,
  );
}

/** Rows around `groups` random means, taken in turn. */
export function blobs({ rows, dims, groups, spread = 1, seed = 1 }) {
  const normal = seededNormal(seed);
  const means = Array.from(
    { length: groups },
    () => Array.from({ length: dims }, () => 10 * normal()),
  );
  return Array.from(
    { length: rows },
    (_, i) => means[i % groups].map((mean) => mean + spread * normal()),
  );
}

export function tableOf(rows, Values = Float64Array) {
  const dims = rows[0].length, values = new Values(rows.length * dims);
  rows.forEach((row, i) => values.set(row, i * dims));
  return toTable({ name: "rows", rows: rows.length, dims, values });
}

/** The same batches, as a source that can be read only once. */
export function* once(table) {
  yield* table.batches;
}

/** Copies rows to the heap. */
export function pointsOf(
  scope,
  rows,
  weights = rows.map(() => 1),
  isNarrow = 0,
) {
  const flat = rows.flat();
  const values = isNarrow ? scope.f32(flat.length) : scope.copyOf(flat);
  if (isNarrow) scope.heap.f32(values, flat.length).set(flat);
  return scope.struct(Points, {
    values,
    weights: scope.copyOf(weights),
    count: rows.length,
    dims: rows[0].length,
    isNarrow,
  });
}

export function rowsOf(heap, { values, count, dims }) {
  return Array.from(
    { length: count },
    (_, i) => [...heap.f64(values + 8 * i * dims, dims)],
  );
}

/** Options that keep warnings out of the test's output; the model still lists them. */
export const QUIET = { onWarning() {} };
