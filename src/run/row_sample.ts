import { seededRandom } from "../base/random.ts";
import type { Sample } from "../base/types/chunk.ts";
import type { Heap } from "../compute/memory/heap.ts";
import { type PointFields, valuesOf } from "../compute/points/points.ts";

/** Draws a uniform sample of a stream, by Li's reservoir method, which skips ahead. */
export class Lottery {
  /** Rows so far, drawn or not. */
  seen = 0;
  readonly #size: number;
  readonly #random: () => number;
  #next = 0;
  #threshold = 1;

  constructor(size: number, seed: number) {
    this.#size = size;
    this.#random = seededRandom(seed);
  }

  /** Gives `take` each of the next `count` rows that is drawn, and its slot. */
  draw(count: number, take: (row: number, slot: number) => void): void {
    const size = this.#size, random = this.#random;
    while (this.#next < this.seen + count) {
      const slot = this.#next < size ? this.#next : Math.floor(random() * size);
      take(this.#next - this.seen, slot);
      if (++this.#next < size) continue;
      this.#threshold *= (1 - random()) ** (1 / size);
      this.#next += Math.floor(
        Math.log(1 - random()) / Math.log1p(-this.#threshold),
      );
    }
    this.seen += count;
  }
}

/** A uniform sample of the points of a stream. */
export class RowSampler {
  /** Where in the stream each sampled point stood. */
  readonly positions: number[] = [];
  readonly #size: number;
  readonly #lottery: Lottery;
  readonly #weights: Float64Array;
  #values = new Float64Array();

  constructor(size: number, seed: number) {
    this.#size = size;
    this.#lottery = new Lottery(size, seed);
    this.#weights = new Float64Array(size);
  }

  get sample(): Sample {
    const count = Math.min(this.#size, this.#lottery.seen);
    return {
      values: this.#values.subarray(
        0,
        this.#values.length / this.#size * count,
      ),
      weights: this.#weights.subarray(0, count),
    };
  }

  add(heap: Heap, block: PointFields): void {
    const { count, dims } = block;
    if (this.#lottery.seen === 0) {
      this.#values = new Float64Array(this.#size * dims);
    }
    const values = valuesOf(heap, block);
    const weights = block.weights ? heap.f64(block.weights, count) : null;
    this.#lottery.draw(count, (row, slot) => {
      this.#values.set(
        values.subarray(row * dims, (row + 1) * dims),
        slot * dims,
      );
      this.positions[slot] = this.#lottery.seen + row;
      this.#weights[slot] = weights ? weights[row] : 1;
    });
  }
}
