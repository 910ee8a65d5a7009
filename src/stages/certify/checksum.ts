import type { Heap } from "../../compute/memory/heap.ts";
import { type PointFields, valuesOf } from "../../compute/points/points.ts";

/** Folds each row's values and then its weight into a hash, as float64 words. */
export function extendChecksum(
  checksum: number,
  heap: Heap,
  block: PointFields,
): number {
  const { count, dims } = block, values = valuesOf(heap, block);
  const weights = block.weights ? heap.f64(block.weights, count) : null;
  const row = new Float64Array(dims + 1), words = new Int32Array(row.buffer);
  let hash = checksum | 0;
  for (let j = 0; j < count; j++) {
    // Adding 0 turns −0 into 0, which not every format keeps apart.
    for (let i = 0; i < dims; i++) row[i] = values[j * dims + i] + 0;
    row[dims] = weights ? weights[j] : 1;
    for (let at = 0; at < words.length; at++) {
      hash = Math.imul(hash ^ words[at], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
  }
  return hash >>> 0;
}
