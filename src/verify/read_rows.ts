import type { Certificate } from "../base/types/certificate.ts";
import type { FeatureChunk } from "../base/types/chunk.ts";
import type { Weighted } from "./arithmetic.ts";
import { demand } from "./refusal.ts";

export const OTHER_DATA = "pass the input that was fitted, in the same order";

/** The chunk's rows that count, with length 1 under the cosine metric. */
export function* rowsOf(
  chunk: FeatureChunk,
  { missing, space }: Certificate,
): Generator<Weighted> {
  demand(!chunk.cells, "the input holds summaries, not rows", OTHER_DATA);
  for (let row = 0; row < chunk.rows; row++) {
    const x: number[] = [], w = chunk.weights?.[row] ?? 1;
    chunk.layout.features.forEach(({ width }, f) => {
      for (let i = 0; i < width; i++) x.push(chunk.values[f][row * width + i]);
    });
    const isFinite = x.every(Number.isFinite);
    if (isFinite && w === 0) continue;
    const squares = space.metric === "cosine"
      ? x.reduce((sum, value) => sum + value * value, 0)
      : 1;
    const isMissing = !isFinite || squares < 1e-280;
    if (isMissing && missing === "skip") continue;
    if (isMissing || !(w > 0 && w < Infinity)) {
      demand(false, `${chunk.locate(row)} has an unusable value`, OTHER_DATA);
    }
    const length = Math.sqrt(squares);
    // Adding 0 turns −0 into 0.
    yield { x: x.map((value) => value / length + 0), w };
  }
}

const bytes = new DataView(new ArrayBuffer(8));

/** Folds a float64 into a 32-bit hash, low word first. */
export function fold(hash: number, value: number): number {
  bytes.setFloat64(0, value, true);
  for (let at = 0; at < 8; at += 4) {
    const product = Math.imul(hash ^ bytes.getInt32(at, true), 0x9e3779b1);
    hash = (product ^ product >>> 15) >>> 0;
  }
  return hash;
}
