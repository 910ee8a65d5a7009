import { assign } from "../../mod.ts";

/** A model with these centers, as far as labelling needs one. */
export function modelOf(columns, centers, more = {}) {
  const features = columns.map((name) => ({ name, width: 1, isVector: false }));
  const ones = centers.map(() => 1);
  return {
    columns,
    features,
    centers,
    counts: ones,
    weights: ones,
    costs: ones,
    rows: centers.length,
    cost: centers.length,
    skippedRows: 0,
    metric: "euclidean",
    scales: null,
    ...more,
  };
}

export function through(batches, transform) {
  return Array.fromAsync(ReadableStream.from(batches).pipeThrough(transform));
}

export function columnOf(batches, name) {
  return batches.flatMap((batch) => [...batch.getChild(name)]);
}

export function label(batches, model, options = {}) {
  return through(batches, assign(model, { onWarning() {}, ...options }));
}

/** Uniform numbers from 0 to 1, the same in every run. */
export function uniform(seed = 1) {
  return () => (seed = seed * 48271 % 2147483647) / 2147483647;
}
