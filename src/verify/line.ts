// On one axis the best clusters are runs of the sorted values. So the least
// total of cost and prices can be computed, and any k centers cost at least that
// less k prices. Every sum here has only positive terms, so none cancels.

import type { ExactTerm } from "../base/types/witness.ts";
import { type Checker, type Pause, roundoff } from "./arithmetic.ts";
import { demand } from "./refusal.ts";

/** A limit on the relative error of one total, from compensated sums. */
const TOTAL_ERROR = 32 * Number.EPSILON;
/** How far the centers of an optimal certificate may cost more than its bound. */
const MOST_GAP = 1e-6;

/** Kahan's sum, whose error does not grow with the number of terms. */
class Sum {
  value = 0;
  #lost = 0;

  add(term: number): void {
    const amended = term - this.#lost, next = this.value + amended;
    this.#lost = next - this.value - amended;
    this.value = next;
  }
}

/** Weighted values, which are sorted and merged whenever their number doubles. */
class Tally {
  xs: number[] = [];
  ws: number[] = [];
  rows = 0;
  #limit = 2 ** 20;

  add(x: number, w: number): void {
    this.rows++;
    this.ws.push(w);
    if (this.xs.push(x) > this.#limit) this.merge();
  }

  merge(): void {
    const { xs, ws } = this;
    this.xs = [];
    this.ws = [];
    for (const i of [...xs.keys()].sort((a, b) => xs[a] - xs[b])) {
      if (xs[i] === this.xs.at(-1)) this.ws[this.ws.length - 1] += ws[i];
      else {
        this.xs.push(xs[i]);
        this.ws.push(ws[i]);
      }
    }
    this.#limit = Math.max(this.#limit, 2 * this.xs.length);
  }

  costAt(centers: readonly number[]): number {
    const sorted = centers.toSorted((a, b) => a - b), cost = new Sum();
    let c = 0;
    this.xs.forEach((x, i) => {
      while (sorted[c + 1] <= x) c++;
      const way = Math.min(
        Math.abs(x - sorted[c]),
        (sorted[c + 1] ?? Infinity) - x,
      );
      cost.add(this.ws[i] * way * way);
    });
    return cost.value;
  }
}

/**
 * The least total for all values, or `cap` if that is less. Prefixes are halved,
 * and each half's totals are offered to the next by a monotone search.
 */
async function leastTotal(
  { xs, ws }: Tally,
  price: number,
  cap: number,
  pause: Pause,
): Promise<number> {
  const count = xs.length, totals = new Float64Array(count + 1).fill(cap, 1);
  // Of the run from each value to the pivot: its weight, mean's way, and cost.
  const [weights, ways, costs] = [0, 0, 0].map(() => new Float64Array(count));
  const spread = (pivot: number, from: number, end: number, step: number) => {
    const [weight, moment, lag, cost] = [0, 0, 0, 0].map(() => new Sum());
    for (let i = from; i !== end; i += step) {
      const before = weight.value;
      weight.add(ws[i]);
      if (i !== from) {
        lag.add(before * Math.abs(xs[i] - xs[i - step]));
        const way = lag.value / before;
        cost.add(ws[i] * (before / weight.value) * way * way);
      }
      moment.add(ws[i] * Math.abs(xs[i] - xs[pivot]));
      weights[i] = weight.value;
      ways[i] = moment.value / weight.value;
      costs[i] = cost.value;
    }
  };
  // Clusters that start from `low` to `high`, and end from `first` to `last`.
  const offer = (low: number, high: number, first: number, last: number) => {
    if (first > last) return;
    const end = (first + last) >>> 1;
    let least = cap, best = -1;
    for (let start = low; start <= high; start++) {
      const way = ways[start] + ways[end];
      const share = weights[end] / (weights[start] + weights[end]);
      const total = totals[start] + price + costs[start] + costs[end] +
        weights[start] * share * way * way;
      if (total < least) [least, best] = [total, start];
    }
    totals[end + 1] = Math.min(totals[end + 1], least);
    offer(low, best < 0 ? high : best, first, end - 1);
    // Past the cap rounding could mislead, and longer clusters only cost more.
    if (best >= 0) offer(best, high, end + 1, last);
  };
  const join = (start: number, middle: number, end: number): void => {
    spread(middle, middle - 1, start - 1, -1);
    spread(middle, middle, end, 1);
    offer(start, middle - 1, middle, end - 1);
  };
  for (let done = 1; done <= count; done++) {
    totals[done] = Math.min(totals[done], totals[done - 1] + price);
    // The lowest set bit is the size of the half that has just been finished.
    const size = done & -done;
    if (done < count) join(done - size, done, Math.min(count, done + size));
    const paused = pause(40 * size);
    if (paused) await paused;
  }
  return totals[count];
}

/** `claim` is the bound that the centers must reach, if they are said to. */
export function checkExact(
  { axes, price, centers }: ExactTerm,
  claim: number | null,
): Checker {
  demand(axes.length === 1, "its exact proof is not on one axis");
  demand(centers.length > 0, "its exact proof has no centers");
  const tally = new Tally();
  return {
    add: ({ x, w }) => tally.add(x[0], w),
    async finish(k, pause) {
      tally.merge();
      const cost = tally.costAt(centers);
      demand(
        claim === null ||
          (centers.length <= k && cost <= claim * (1 + MOST_GAP)),
        `it says optimal, and its ${centers.length} centers cost ${cost}`,
      );
      const cap = cost + k * price;
      const total = await leastTotal(tally, price, cap, pause);
      // For each cluster, each level of the search may lose two errors.
      const errors = k * (2 * Math.log2(tally.xs.length) + 4);
      const bound = total - k * price - errors * TOTAL_ERROR * cap;
      return Math.max(0, bound * (1 - roundoff(tally.rows)));
    },
  };
}
