import type { Heap } from "../../../compute/memory/heap.ts";
import { type PointFields, valuesOf } from "../../../compute/points/points.ts";
import { type Cloud, range } from "../common/problem.ts";
import { slackFor } from "../common/rounding.ts";

/** The first cells are this fine, as a share of an axis's spread. */
const FIRST_STEP = 2 ** -24;

/** The cells' means, and at most the weighted squared distance of rows to them. */
export interface Snapshot extends Cloud {
  readonly moved: number;
}

/**
 * Gathers rows into a bounded number of grid cells, in order of first use. Sides
 * are powers of two that double as cells run out, so a row's last cell follows
 * from its values alone, and a verifier can find it again.
 */
export class Grid {
  readonly axes: readonly number[];
  readonly steps: number[];
  readonly #spreads: readonly number[];
  readonly #capacity: number;
  /** Per cell: its weight, then per axis its number, Σ w·o and Σ w·o² from its corner. */
  readonly #cells: Float64Array;
  readonly #size: number;
  /** Open addressing: a cell's position plus one, or 0. */
  readonly #slots: Int32Array;
  readonly #key: Float64Array;
  readonly #keyBits: Int32Array;
  #count = 0;
  #rows = 0;

  /** `spreads` gives the length that counts as 1 on each axis. */
  constructor(
    axes: readonly number[],
    spreads: readonly number[],
    capacity: number,
  ) {
    this.axes = axes;
    this.#spreads = spreads.map((spread) => spread > 1e-120 ? spread : 1e-120);
    this.steps = this.#spreads.map((spread) =>
      2 ** Math.round(Math.log2(spread)) * FIRST_STEP
    );
    this.#capacity = capacity;
    this.#size = 1 + 3 * axes.length;
    this.#cells = new Float64Array((capacity + 1) * this.#size);
    this.#slots = new Int32Array(2 ** Math.ceil(Math.log2(4 * capacity)));
    this.#key = new Float64Array(axes.length);
    this.#keyBits = new Int32Array(this.#key.buffer);
  }

  add(heap: Heap, block: PointFields): void {
    const { axes, steps } = this, cells = this.#cells, key = this.#key;
    const { count, dims } = block, values = valuesOf(heap, block);
    const weights = block.weights ? heap.f64(block.weights, count) : null;
    for (let j = 0; j < count; j++) {
      for (let i = 0; i < axes.length; i++) {
        // Adding 0 turns −0 into 0, which would hash apart.
        key[i] = Math.floor(values[j * dims + axes[i]] / steps[i]) + 0;
      }
      const cell = this.#find(), weight = weights ? weights[j] : 1;
      cells[cell] += weight;
      for (let i = 0; i < axes.length; i++) {
        const offset = values[j * dims + axes[i]] - key[i] * steps[i];
        cells[cell + 3 * i + 2] += weight * offset;
        cells[cell + 3 * i + 3] += weight * offset * offset;
      }
      while (this.#count > this.#capacity) this.#coarsen();
    }
    this.#rows += count;
  }

  snapshot(scales: readonly number[] | null): Snapshot {
    const { axes, steps } = this, dims = axes.length, cells = this.#cells;
    const weights = new Float64Array(this.#count);
    const values = new Float64Array(this.#count * dims);
    let scatter = 0, reach = 0, magnitude = 0;
    for (let c = 0; c < this.#count; c++) {
      const cell = c * this.#size, weight = weights[c] = cells[cell];
      for (let i = 0; i < dims; i++) {
        const at = cell + 3 * i, scale = scales?.[axes[i]] ?? 1;
        const offset = cells[at + 2] / weight;
        const mean = (cells[at + 1] * steps[i] + offset) * scale;
        values[c * dims + i] = mean;
        scatter += (cells[at + 3] - offset * cells[at + 2]) * scale * scale;
        reach += cells[at + 3] * scale * scale;
        magnitude += weight * mean * mean;
      }
    }
    // Each doubling adds a few roundings, and float64 allows some 2,000 per axis.
    const error = slackFor(this.#rows + 2_000 * dims) * reach;
    const root = Math.sqrt(Math.max(0, scatter) + error) +
      4 * Number.EPSILON * Math.sqrt(magnitude);
    return { dims, values, weights, moved: root * root };
  }

  /** Where the cell of the current key starts; it is made if it is new. */
  #find(): number {
    const key = this.#key, cells = this.#cells, slots = this.#slots;
    let hash = 0;
    for (let i = 0; i < this.#keyBits.length; i++) {
      hash = Math.imul(hash ^ this.#keyBits[i], 0x9e3779b1);
      hash = Math.imul(hash ^ hash >>> 15, 0x85ebca6b);
      hash ^= hash >>> 16;
    }
    for (;; hash++) {
      const slot = hash & slots.length - 1;
      const isNew = slots[slot] === 0;
      if (isNew) slots[slot] = ++this.#count;
      const cell = (slots[slot] - 1) * this.#size;
      if (isNew) cells.fill(0, cell, cell + this.#size);
      let i = 0;
      for (
        ;
        i < key.length && (isNew || cells[cell + 3 * i + 1] === key[i]);
        i++
      ) {
        cells[cell + 3 * i + 1] = key[i];
      }
      if (i === key.length) return cell;
    }
  }

  /** Doubles the finest side, and merges the cells that then coincide. */
  #coarsen(): void {
    const { steps } = this, key = this.#key, cells = this.#cells;
    const size = this.#size, old = cells.slice(0, this.#count * size);
    const fineness = (i: number) => steps[i] / this.#spreads[i];
    const axis = range(steps.length)
      .reduce((a, b) => fineness(b) < fineness(a) ? b : a);
    this.#slots.fill(0);
    this.#count = 0;
    for (let from = 0; from < old.length; from += size) {
      const at = from + 3 * axis, half = Math.floor(old[at + 1] / 2);
      const shift = (old[at + 1] - 2 * half) * steps[axis];
      old[at + 3] += shift * (2 * old[at + 2] + shift * old[from]);
      old[at + 2] += shift * old[from];
      old[at + 1] = half;
      for (let i = 0; i < key.length; i++) key[i] = old[from + 3 * i + 1];
      const cell = this.#find();
      cells[cell] += old[from];
      for (let i = 0; i < key.length; i++) {
        cells[cell + 3 * i + 2] += old[from + 3 * i + 2];
        cells[cell + 3 * i + 3] += old[from + 3 * i + 3];
      }
    }
    steps[axis] *= 2;
  }
}
