import { seededRandom } from "../base/random.ts";
import type { Sample } from "../base/types/chunk.ts";
import type { Heap } from "../compute/memory/heap.ts";
import { type PointFields, valuesOf } from "../compute/points/points.ts";

/** A uniform sample of a stream, by Li's reservoir method, which skips ahead. */
export class RowSampler {
  readonly #size: number;
  readonly #random: () => number;
  readonly #weights: Float64Array;
  #values = new Float64Array();
  #seen = 0;
  #next = 0;
  #threshold = 1;

  constructor(size: number, seed: number) {
    this.#size = size;
    this.#random = seededRandom(seed);
    this.#weights = new Float64Array(size);
  }

  get sample(): Sample {
    const count = Math.min(this.#size, this.#seen);
    return {
      values: this.#values.subarray(
        0,
        this.#values.length / this.#size * count,
      ),
      weights: this.#weights.subarray(0, count),
    };
  }

  add(heap: Heap, block: PointFields): void {
    const size = this.#size, random = this.#random, { count, dims } = block;
    if (this.#seen === 0) this.#values = new Float64Array(size * dims);
    const values = valuesOf(heap, block);
    const weights = block.weights ? heap.f64(block.weights, count) : null;
    while (this.#next < this.#seen + count) {
      const row = this.#next - this.#seen;
      const slot = this.#next < size ? this.#next : Math.floor(random() * size);
      this.#values.set(
        values.subarray(row * dims, (row + 1) * dims),
        slot * dims,
      );
      this.#weights[slot] = weights ? weights[row] : 1;
      if (++this.#next < size) continue;
      this.#threshold *= (1 - random()) ** (1 / size);
      this.#next += Math.floor(
        Math.log(1 - random()) / Math.log1p(-this.#threshold),
      );
    }
    this.#seen += count;
  }
}
