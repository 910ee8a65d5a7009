import {
  Opening,
  RowTree,
} from "../../../compute/kernels/certify.generated.ts";
import type { Address } from "../../../compute/memory/heap.ts";
import type { Scope } from "../../../compute/memory/scope.ts";
import type { Cloud } from "../common/problem.ts";
import type { Workshop } from "../common/workshop.ts";

const LEAF_ROWS = 64;
/** So steep that any positive excess counts in full, yet 0 times it is 0. */
const SHARP_SLOPE = 1e300;
const MOST_COVER_DEPTH = 5;

/** The values per ball that `pay` writes, and where each lies. */
export const RESULT = { size: 3, payment: 0, mass: 1, rowsSeen: 2 } as const;

/**
 * Computes what points pay to balls: Σ w · max(0, α + r² − |x − m|²) for a
 * midpoint m and a radius r. Arrays per point are in the caller's order.
 */
export class Payments {
  readonly #shop: Workshop;
  readonly #tree: RowTree;
  /** The point at each place of the tree; from `#count` on they are padding. */
  readonly #order: Int32Array;
  readonly #count: number;
  readonly #covers: Address;

  constructor(shop: Workshop, scope: Scope, { dims, values, weights }: Cloud) {
    const { heap } = shop, count = 8 * Math.ceil(weights.length / 8);
    const nodes = 8 * Math.ceil(count / LEAF_ROWS);
    const tree = this.#tree = scope.struct(RowTree, {
      count,
      dims,
      leafRows: LEAF_ROWS,
      values: scope.f64(count * dims),
      weights: scope.f64(count),
      alphas: scope.f64(count, 0),
      softness: scope.f64(count, 0),
      slopes: scope.f64(count, 0),
      extents: scope.f64(2 * dims * nodes),
      peaks: scope.f64(nodes),
    });
    using work = shop.crew.local.scope();
    const rows = work.f64(count * dims), padded = heap.f64(rows, count * dims);
    padded.set(values);
    for (let j = weights.length; j < count; j++) {
      padded.copyWithin(j * dims, 0, dims);
    }
    const order = work.intsOf(new Int32Array(count).map((_, j) => j));
    shop.kernels
      .arrangeRows(tree.address, 1, 0, count, rows, order, work.f64(count));
    this.#shop = shop;
    this.#count = weights.length;
    this.#order = heap.i32(order, count).slice();
    this.#covers = scope.f64(count);
    this.#place(weights, tree.weights);
  }

  /** Sets the duals. A positive softness rounds each payment's kink off, upwards. */
  setDuals(alphas: ArrayLike<number>, softness?: ArrayLike<number>): void {
    const { heap, kernels } = this.#shop, tree = this.#tree, { count } = tree;
    const tops = this.#place(alphas, tree.alphas);
    const widths = this.#place(softness ?? [], tree.softness);
    const slopes = heap.f64(tree.slopes, count);
    for (let at = 0; at < count; at++) {
      tops[at] += widths[at];
      slopes[at] = Math.min(SHARP_SLOPE, 0.5 / widths[at]);
    }
    kernels.findPeaks(tree.address, 1, 0, count);
  }

  /** The rough nanoseconds of a ball that has to look at so many rows. */
  workFor(rowsSeen: number): number {
    const { dims, count } = this.#tree;
    return (1 + 0.25 * dims) * (rowsSeen + 12 * Math.log2(count)) + 20;
  }

  /** Writes a `RESULT` per ball, which is a midpoint and then a squared radius. */
  pay(
    balls: Address,
    count: number,
    cost: number,
    out: Address,
  ): Promise<void> {
    const args = [this.#tree.address, balls, out];
    return this.#shop.loop("payBalls", { count, cost }, args);
  }

  /** Per point: the open shares it pays into, summed. */
  async cover(
    open: Pick<Opening, "balls" | "ids" | "shares">,
    count: number,
    cost: number,
  ): Promise<Float64Array> {
    const shop = this.#shop, tree = this.#tree;
    const depth = Math.max(
      0,
      Math.min(MOST_COVER_DEPTH, Math.floor(Math.log2(tree.count / 1024))),
    );
    await shop.crew.within((scope) => {
      const fields = { ...open, covers: this.#covers, tree: tree.address };
      const size = { count: 2 ** depth, cost: count * cost / 2 ** depth };
      const args = [scope.struct(Opening, fields).address, count, depth];
      return shop.loop("coverRows", size, args);
    });
    return this.#read(this.#covers);
  }

  #place(values: ArrayLike<number>, address: Address): Float64Array {
    const order = this.#order, out = this.#shop.heap.f64(address, order.length);
    for (let at = 0; at < order.length; at++) {
      out[at] = order[at] < values.length ? values[order[at]] : 0;
    }
    return out;
  }

  #read(address: Address): Float64Array {
    const order = this.#order, out = new Float64Array(this.#count);
    const values = this.#shop.heap.f64(address, order.length);
    for (let at = 0; at < order.length; at++) {
      if (order[at] < out.length) out[order[at]] = values[at];
    }
    return out;
  }
}
