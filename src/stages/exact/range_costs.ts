// The cost of any run of neighbouring values, in constant time.
//
// Running sums over the whole line would drown a cluster's cost in the rounding
// of far values. So the line is divided into stretches that each cost a bounded
// number of prices, and sums start anew in each, about its own mean. They run
// from its two ends inwards, so a sum holds only values farther out than its own.

import type { Line } from "./line.ts";

/**
 * In prices. One cut saves at least 1 / (2 + 2 ln(W/w)) of a cluster's cost,
 * where w is its least weight, so no best cluster costs more than this.
 */
const STRETCH_COST = 1024;

interface Stretch {
  readonly start: number;
  readonly end: number;
  /** Where the values pass the origin. Sums from here on run backwards. */
  readonly middle: number;
  readonly origin: number;
  /** Its weight, and its first and second moments. */
  readonly totals: Float64Array;
}

export class RangeCosts {
  readonly #line: Line;
  /** Three per value: the sums before it, or minus those from it on. */
  readonly #sums: Float64Array;
  /** Per value: twice the number of its stretch, plus 1 from the middle on. */
  readonly #halves: Int32Array;
  #stretches: Stretch[] = [];
  /** The last range that `#measure` saw. */
  readonly #part = { weight: 0.5, shift: 0.5 };

  constructor(line: Line) {
    this.#line = line;
    this.#sums = new Float64Array(3 * line.values.length);
    this.#halves = new Int32Array(line.values.length + 1).fill(-1);
  }

  /** Makes `of` accurate to a tiny share of this price. */
  prepare(price: number): void {
    const { values, weights } = this.#line, limit = STRETCH_COST * price;
    this.#stretches = [];
    for (let start = 0, end = 1; start < values.length; start = end++) {
      // `lag` is the way from the mean to the last value.
      let weight = weights[start], lag = 0, cost = 0;
      for (; end < values.length; end++) {
        const way = lag + (values[end] - values[end - 1]);
        const kept = weight / (weight + weights[end]);
        cost += weights[end] * kept * way * way;
        if (cost > limit) break;
        weight += weights[end];
        lag = kept * way;
      }
      this.#addStretch(start, end, values[end - 1] - lag);
    }
  }

  /** The cost of the values `[from, to)`, or infinity if no best cluster has them all. */
  of(from: number, to: number): number {
    const sums = this.#sums, half = this.#halves[from];
    const next = this.#halves[to], a = 3 * from, b = 3 * to;
    if (half >> 1 !== next >> 1) return this.#across(from, to);
    let weight = sums[b] - sums[a], first = sums[b + 1] - sums[a + 1];
    let second = sums[b + 2] - sums[a + 2];
    if (half !== next) {
      const { totals } = this.#stretches[half >> 1];
      weight += totals[0];
      first += totals[1];
      second += totals[2];
    }
    return weight > 0 ? second - first * (first / weight) : 0;
  }

  /** The rare range that reaches the end of its stretch. */
  #across(from: number, to: number): number {
    const at = this.#halves[from] >> 1, first = this.#stretches[at];
    if (to <= first.end) return this.#measure(first, from, to);
    const second = this.#stretches[at + 1], part = this.#part;
    if (to > second.end || from === first.start) return Infinity;
    let cost = this.#measure(first, from, first.end);
    const { weight, shift } = part;
    cost += this.#measure(second, second.start, to);
    const apart = second.origin - first.origin + (part.shift - shift);
    return cost +
      weight * (part.weight / (weight + part.weight)) * apart * apart;
  }

  #measure(stretch: Stretch, from: number, to: number): number {
    const sums = this.#sums, { middle, end, totals } = stretch;
    let weight = -sums[3 * from], first = -sums[3 * from + 1];
    let second = -sums[3 * from + 2];
    if (to < end) {
      weight += sums[3 * to];
      first += sums[3 * to + 1];
      second += sums[3 * to + 2];
    }
    if (from < middle && to >= middle) {
      weight += totals[0];
      first += totals[1];
      second += totals[2];
    }
    const shift = weight > 0 ? first / weight : 0;
    this.#part.weight = weight;
    this.#part.shift = shift;
    return second - first * shift;
  }

  #addStretch(start: number, end: number, origin: number): void {
    const { values, weights } = this.#line, sums = this.#sums;
    let weight = 0, first = 0, second = 0, middle = start;
    for (
      ;
      middle === start || middle < end && values[middle] < origin;
      middle++
    ) {
      const offset = values[middle] - origin, w = weights[middle];
      sums[3 * middle] = weight;
      sums[3 * middle + 1] = first;
      sums[3 * middle + 2] = second;
      weight += w;
      first += w * offset;
      second += w * offset * offset;
    }
    const totals = Float64Array.of(weight, first, second);
    weight = first = second = 0;
    for (let i = end - 1; i >= middle; i--) {
      const offset = values[i] - origin, w = weights[i];
      sums[3 * i] = weight -= w;
      sums[3 * i + 1] = first -= w * offset;
      sums[3 * i + 2] = second -= w * offset * offset;
    }
    totals[0] -= weight;
    totals[1] -= first;
    totals[2] -= second;
    const half = 2 * this.#stretches.length;
    this.#halves.fill(half, start, middle).fill(half + 1, middle, end);
    this.#stretches.push({ start, end, middle, origin, totals });
  }
}
