// The best clusters of a line when each has a price, by dynamic programming.
//
// best[i] is the least total for the first i values. Costs of ranges are Monge:
// once a later start of the last cluster beats an earlier one, it does so for
// every longer prefix. So a queue holds the starts that will yet be best, each
// with the prefix at which it takes over.

import { cutAt, type Cutting, type Line } from "./line.ts";
import { RangeCosts } from "./range_costs.ts";

export class PricedCuts {
  readonly #line: Line;
  readonly #costs: RangeCosts;
  readonly #best: Float64Array;
  readonly #lastStarts: Int32Array;
  readonly #queue: Int32Array;
  readonly #takeovers: Int32Array;

  constructor(line: Line) {
    const length = line.values.length + 1;
    this.#line = line;
    this.#costs = new RangeCosts(line);
    this.#best = new Float64Array(length);
    this.#lastStarts = new Int32Array(length);
    this.#queue = new Int32Array(length);
    this.#takeovers = new Int32Array(length);
  }

  /** Minimises the cost plus `price` for each cluster. */
  at(price: number): Cutting {
    this.#costs.prepare(price);
    this.#fill(price);
    const bounds = [this.#line.values.length];
    while (bounds.at(-1)! > 0) bounds.push(this.#lastStarts[bounds.at(-1)!]);
    return cutAt(this.#line, Int32Array.from(bounds).reverse());
  }

  #fill(price: number): void {
    const count = this.#line.values.length, best = this.#best;
    const queue = this.#queue, takeovers = this.#takeovers;
    let head = 0, tail = 0;
    queue[0] = takeovers[0] = 0;
    for (let i = 1; i <= count; i++) {
      while (head < tail && takeovers[head + 1] <= i) head++;
      const start = this.#lastStarts[i] = queue[head];
      best[i] = best[start] + this.#costs.of(start, i) + price;
      if (i === count) return;
      let from = i + 1;
      for (; tail >= head; tail--) {
        from = Math.max(i + 1, takeovers[tail]);
        if (!this.#beats(i, queue[tail], from)) break;
      }
      const takeover = tail < head
        ? from
        : this.#overtakes(i, queue[tail], from);
      if (takeover > count) continue;
      queue[++tail] = i;
      takeovers[tail] = takeover;
    }
  }

  #beats(later: number, earlier: number, end: number): boolean {
    const best = this.#best, costs = this.#costs;
    return best[later] + costs.of(later, end) <=
      best[earlier] + costs.of(earlier, end);
  }

  /** The first end past `low` at which `later` wins. It is mostly near, or nowhere. */
  #overtakes(later: number, earlier: number, low: number): number {
    const count = this.#line.values.length;
    let high = count + 1;
    for (let step = 1; low + step < high; step *= 4) {
      if (step === 16 && !this.#beats(later, earlier, count)) return high;
      if (this.#beats(later, earlier, low + step)) high = low + step;
      else low += step;
    }
    while (low + 1 < high) {
      const middle = (low + high) >>> 1;
      if (this.#beats(later, earlier, middle)) high = middle;
      else low = middle;
    }
    return high;
  }
}
