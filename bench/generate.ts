// Seeded synthetic data.
import { seededRandom } from "../src/base/random.ts";

/** Standard normal draws, by the Box–Muller transform. */
export function seededNormal(seed: number): () => number {
  const random = seededRandom(seed);
  return () =>
    Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}

/**
 * Unit vectors around 2,000 topics of uneven size. The noise is 1.3 times the
 * topics' own spread, so they overlap, and the spectrum decays as in text
 * embeddings.
 */
export function generateEmbeddings(rows: number, dims: number): Float32Array {
  const topics = 2_000, normal = seededNormal(1), random = seededRandom(2);
  const means = Float64Array.from({ length: topics * dims }, normal);
  const scales = Float64Array.from(
    { length: dims },
    (_, i) => (i + 1) ** -0.35,
  );
  const values = new Float32Array(rows * dims), row = new Float64Array(dims);
  for (let r = 0; r < rows; r++) {
    const topic = Math.floor(topics * random() ** 1.5);
    let squares = 0;
    for (let i = 0; i < dims; i++) {
      row[i] = scales[i] * (means[topic * dims + i] + 1.3 * normal());
      squares += row[i] * row[i];
    }
    for (let i = 0; i < dims; i++) {
      values[r * dims + i] = row[i] / Math.sqrt(squares);
    }
  }
  return values;
}
