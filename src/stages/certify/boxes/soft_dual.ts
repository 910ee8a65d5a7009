import type { Address } from "../../../compute/memory/heap.ts";
import type { Scope } from "../../../compute/memory/scope.ts";
import type { Cloud, Problem } from "../common/problem.ts";
import type { Workshop } from "../common/workshop.ts";
import type { Probe } from "./climb.ts";
import { type Payments, RESULT } from "./payments.ts";
import type { Tiling } from "./tiling.ts";

/** Boxes paid this many temperatures below the best count as closed. */
const CLOSED_BELOW = 10;
/** A point that pays less than this share of a box mostly keeps its old crowding. */
const INERTIA = 0.1;
/** The work per point of one step of the climb, in rough nanoseconds. */
const STEP_WORK = 120;

/** The smoothed dual at some α. */
export interface SoftProbe extends Probe {
  /** The highest payment to a box. */
  readonly price: number;
}

/**
 * Σ w α − k · (the highest payment to a box), with a soft maximum for the
 * highest. Its weights, scaled to sum to k, say how far each box is open.
 */
export class SoftDual {
  temperature = 1;
  /** Per point: the half-width over which its payment's kink is rounded off. */
  readonly softness: Float64Array;
  readonly #shop: Workshop;
  readonly #problem: Problem;
  readonly #payments: Payments;
  readonly #tiling: Tiling;
  readonly #ids: Address;
  readonly #shares: Address;
  #open = 0;

  constructor(
    shop: Workshop,
    scope: Scope,
    problem: Problem,
    payments: Payments,
    tiling: Tiling,
    capacity: number,
  ) {
    this.#shop = shop;
    this.#problem = problem;
    this.#payments = payments;
    this.#tiling = tiling;
    this.#ids = scope.i32(capacity);
    this.#shares = scope.f64(capacity);
    this.softness = new Float64Array(problem.weights.length);
  }

  async probe(point: Float64Array): Promise<SoftProbe> {
    const { heap } = this.#shop, { k, weights } = this.#problem;
    const { temperature } = this, tiling = this.#tiling, { count } = tiling;
    this.#payments.setDuals(point, this.softness);
    const paid = await tiling.pay();
    const ids = heap.i32(this.#ids, count);
    const shares = heap.f64(this.#shares, count);
    let price = 0, open = 0, total = 0;
    for (let box = 0; box < count; box++) {
      price = Math.max(price, paid[RESULT.size * box]);
    }
    for (let box = 0; box < count; box++) {
      const below = (price - paid[RESULT.size * box]) / temperature;
      if (!(below < CLOSED_BELOW)) continue;
      ids[open] = box;
      total += shares[open++] = Math.exp(-below);
    }
    for (let at = 0; at < open; at++) shares[at] *= k / total;
    this.#open = open;
    const covers = await this.#cover(this.#shares);
    let value = -k * (price + temperature * Math.log(total));
    const gradient = new Float64Array(point.length);
    for (let j = 0; j < point.length; j++) {
      value += weights[j] * point[j];
      gradient[j] = weights[j] * (1 - covers[j]);
    }
    this.#shop.spent += STEP_WORK * point.length;
    return { point, value, gradient, price };
  }

  /** Moves each point's `crowding` to the weight that pays the boxes it pays. */
  async updateCrowding(crowding: Float64Array): Promise<void> {
    const { heap } = this.#shop, { results, count } = this.#tiling;
    const paid = heap.f64(results, RESULT.size * count);
    const ids = heap.i32(this.#ids, this.#open);
    const weighed = heap.f64(this.#shares, this.#open)
      .map((share, at) => share * paid[RESULT.size * ids[at] + RESULT.mass]);
    const covers = await this.#cover(this.#shares);
    const crowds = await this.#shop
      .crew.within((scope) => this.#cover(scope.copyOf(weighed)));
    crowding.forEach((mass, j) => {
      crowding[j] = (crowds[j] + INERTIA * mass) / (covers[j] + INERTIA);
    });
  }

  /** The midpoints of the boxes that the last probe opened, weighted by how far. */
  openings(): Cloud {
    const { heap } = this.#shop, { dims } = this.#problem, open = this.#open;
    const balls = heap.f64(this.#tiling.balls, (dims + 1) * this.#tiling.count);
    const values = new Float64Array(open * dims);
    heap.i32(this.#ids, open).forEach((box, at) => {
      const start = (dims + 1) * box;
      values.set(balls.subarray(start, start + dims), at * dims);
    });
    return { dims, values, weights: heap.f64(this.#shares, open).slice() };
  }

  #cover(shares: Address): Promise<Float64Array> {
    const { balls, work, count } = this.#tiling, ids = this.#ids;
    return this.#payments.cover(
      { balls, ids, shares },
      this.#open,
      work / count,
    );
  }
}
