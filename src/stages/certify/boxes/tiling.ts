import type { Address } from "../../../compute/memory/heap.ts";
import type { Scope } from "../../../compute/memory/scope.ts";
import type { Cloud } from "../common/problem.ts";
import { slackFor } from "../common/rounding.ts";
import type { Workshop } from "../common/workshop.ts";
import { type Payments, RESULT } from "./payments.ts";

/** Near a limit, each pass splits only the best-paid share of the boxes. */
const SPLIT_SHARE = 1 / 8;

/** When a box is small enough, and when to stop regardless. */
export interface Fineness {
  /** A box is left whole if it is paid no more than this. */
  readonly floor: number;
  /** Or if its radius adds no more than this to its payment. */
  readonly blur: number;
  /** Whether to raise the floor to `blur` above what some point is surely paid. */
  readonly findsPeak: boolean;
  /** The most work that paying all boxes once may take. */
  readonly work: number;
}

/**
 * Boxes that cover the points' bounding box, each halved across its widest side.
 * The verifier cuts in the same places, so it never needs more boxes.
 */
export class Tiling {
  /** The balls around the boxes, and their `RESULT`s. */
  readonly balls: Address;
  readonly results: Address;
  count = 0;
  /** The work of paying all boxes once. */
  work = 0;
  /** Whether a limit kept the last `rebuild` from the fineness asked of it. */
  isCutShort = false;
  readonly #shop: Workshop;
  readonly #payments: Payments;
  readonly #dims: number;
  readonly #capacity: number;
  readonly #root: Float64Array;
  /** Per box: its low corner, then its high one. */
  readonly #corners: Address;

  constructor(
    shop: Workshop,
    scope: Scope,
    payments: Payments,
    { dims, values }: Cloud,
    capacity: number,
  ) {
    this.#shop = shop;
    this.#payments = payments;
    this.#dims = dims;
    this.#capacity = capacity;
    this.#corners = scope.f64(2 * dims * capacity);
    this.balls = scope.f64((dims + 1) * capacity);
    this.results = scope.f64(RESULT.size * capacity);
    const root = this.#root = new Float64Array(2 * dims).fill(Infinity)
      .fill(-Infinity, dims);
    values.forEach((value, at) => {
      root[at % dims] = Math.min(root[at % dims], value);
      root[dims + at % dims] = Math.max(root[dims + at % dims], value);
    });
  }

  /** Pays every box under the current duals, and returns their `RESULT`s. */
  async pay(): Promise<Float64Array> {
    const { balls, count, work, results } = this;
    await this.#payments.pay(balls, count, work / count, results);
    return this.#shop.heap.f64(results, RESULT.size * count);
  }

  /** Starts again from one box, and returns the highest payment to any box. */
  async rebuild(fineness: Fineness): Promise<number> {
    const { heap } = this.#shop, dims = this.#dims;
    const results = heap.f64(this.results, RESULT.size * this.#capacity);
    const balls = heap.f64(this.balls, (dims + 1) * this.#capacity);
    const payment = (box: number) => results[RESULT.size * box];
    const blurOf = (box: number) =>
      results[RESULT.size * box + RESULT.mass] * balls[(dims + 1) * box + dims];
    heap.f64(this.#corners, 2 * dims).set(this.#root);
    this.count = 1;
    this.work = 0;
    this.isCutShort = false;
    let { floor } = fineness, fresh = [0], waiting: number[] = [];
    while (fresh.length > 0) {
      await this.#payBoxes(fresh);
      for (const box of fineness.findsPeak ? fresh : []) {
        floor = Math.max(floor, payment(box) - blurOf(box) + fineness.blur);
      }
      waiting = waiting.concat(fresh).filter((box) =>
        payment(box) > floor && blurOf(box) > fineness.blur
      );
      const room = Math.floor(Math.min(
        this.#capacity - this.count,
        this.count * (fineness.work / this.work - 1),
      ));
      if (room < 1 + this.count / 64) {
        this.isCutShort = waiting.length > 0;
        break;
      }
      const most = Math.min(room, 64 + Math.ceil(this.count * SPLIT_SHARE));
      const payments = Float64Array.from(waiting, payment);
      const cut = waiting.length > most ? payments.sort().at(-most)! : -1;
      const chosen = waiting.filter((box) => payment(box) >= cut);
      waiting = waiting.filter((box) => payment(box) < cut)
        .concat(chosen.splice(most));
      fresh = this.#split(chosen);
    }
    let highest = 0;
    for (let box = 0; box < this.count; box++) {
      highest = Math.max(highest, payment(box));
    }
    return highest;
  }

  /** Halves the boxes that float64 can still halve, and returns the halves. */
  #split(boxes: readonly number[]): number[] {
    const { heap } = this.#shop, dims = this.#dims, size = 2 * dims;
    const corners = heap.f64(this.#corners, size * this.#capacity);
    const results = heap.f64(this.results, RESULT.size * this.count);
    const halves: number[] = [];
    for (const box of boxes) {
      let low = size * box;
      for (let at = low + 1; at < size * box + dims; at++) {
        const side = corners[at + dims] - corners[at];
        if (side > corners[low + dims] - corners[low]) low = at;
      }
      const middle = (corners[low] + corners[low + dims]) / 2;
      if (!(corners[low] < middle && middle < corners[low + dims])) continue;
      const other = this.count++;
      corners.copyWithin(size * other, size * box, size * (box + 1));
      corners[low + dims] = corners[low + size * (other - box)] = middle;
      const rowsSeen = results[RESULT.size * box + RESULT.rowsSeen];
      this.work -= this.#payments.workFor(rowsSeen);
      halves.push(box, other);
    }
    return halves;
  }

  #payBoxes(boxes: readonly number[]): Promise<void> {
    const { heap } = this.#shop, dims = this.#dims, count = boxes.length;
    const corners = heap.f64(this.#corners, 2 * dims * this.count);
    const balls = heap.f64(this.balls, (dims + 1) * this.count);
    const results = heap.f64(this.results, RESULT.size * this.count);
    return this.#shop.crew.within(async (scope) => {
      const packed = scope.f64((dims + 1) * count);
      const out = scope.f64(RESULT.size * count);
      const batch = heap.f64(packed, (dims + 1) * count);
      boxes.forEach((box, b) => {
        let radius = 0;
        for (let i = 0; i < dims; i++) {
          const low = corners[2 * dims * box + i];
          const high = corners[2 * dims * box + dims + i];
          const middle = (low + high) / 2;
          balls[(dims + 1) * box + i] = batch[(dims + 1) * b + i] = middle;
          radius += Math.max(middle - low, high - middle) ** 2;
        }
        radius *= 1 + slackFor(dims);
        balls[(dims + 1) * box + dims] = batch[(dims + 1) * b + dims] = radius;
      });
      const cost = Math.max(100, this.work / Math.max(1, this.count - count));
      await this.#payments.pay(packed, count, cost, out);
      const found = heap.f64(out, RESULT.size * count);
      boxes.forEach((box, b) => {
        for (let i = 0; i < RESULT.size; i++) {
          results[RESULT.size * box + i] = found[RESULT.size * b + i];
        }
        const rowsSeen = found[RESULT.size * b + RESULT.rowsSeen];
        this.work += this.#payments.workFor(rowsSeen);
      });
    });
  }
}
