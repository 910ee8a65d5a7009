// The cheapest way along a row of stops, where each hop is a cluster with a price.
//
// Costs of ranges are Monge: once a later stop beats an earlier one as the start
// of the last hop, it does so for every farther end. So a queue holds the starts
// that will yet be best, each with the end at which it takes over.

import type { RangeCosts } from "./range_costs.ts";

export class BestPaths {
  /** Per stop: the least total of costs and prices from the first. */
  readonly totals: Float64Array;
  readonly #previous: Int32Array;
  readonly #costs: RangeCosts;
  readonly #departures: Int32Array;
  readonly #arrivals: Int32Array;

  /** A hop covers the values between two positions, which may run either way. */
  constructor(
    costs: RangeCosts,
    price: number,
    departures: Int32Array,
    arrivals: Int32Array = departures,
  ) {
    this.totals = new Float64Array(arrivals.length);
    this.#previous = new Int32Array(arrivals.length);
    this.#costs = costs;
    this.#departures = departures;
    this.#arrivals = arrivals;
    this.#fill(price);
  }

  /** Where the best path to the last stop arrives, from the first stop on. */
  trace(): Int32Array {
    const stops = [this.totals.length - 1];
    while (stops.at(-1)! > 0) stops.push(this.#previous[stops.at(-1)!]);
    return Int32Array.from(stops, (stop) => this.#arrivals[stop]).reverse();
  }

  #fill(price: number): void {
    const last = this.totals.length - 1;
    const queue = new Int32Array(last), takeovers = new Int32Array(last);
    for (let stop = 1, head = 0, tail = 0;; stop++) {
      while (head < tail && takeovers[head + 1] <= stop) head++;
      this.#previous[stop] = queue[head];
      this.totals[stop] = this.#totalVia(queue[head], stop) + price;
      if (stop === last) return;
      let end = stop + 1;
      for (; tail >= head; tail--) {
        end = Math.max(stop + 1, takeovers[tail]);
        if (!this.#beats(stop, queue[tail], end)) break;
      }
      if (tail >= head) end = this.#overtakes(stop, queue[tail], end);
      if (end > last) continue;
      queue[++tail] = stop;
      takeovers[tail] = end;
    }
  }

  #totalVia(start: number, end: number): number {
    const a = this.#departures[start], b = this.#arrivals[end];
    return this.totals[start] + this.#costs.of(Math.min(a, b), Math.max(a, b));
  }

  #beats(later: number, earlier: number, end: number): boolean {
    return this.#totalVia(later, end) <= this.#totalVia(earlier, end);
  }

  /** The first end past `low` at which `later` wins. It is mostly near, or nowhere. */
  #overtakes(later: number, earlier: number, low: number): number {
    const last = this.totals.length - 1;
    let high = last + 1;
    for (let step = 1; low + step < high; step *= 4) {
      if (step === 16 && !this.#beats(later, earlier, last)) return high;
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
