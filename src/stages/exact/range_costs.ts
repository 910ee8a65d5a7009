// The cost of any run of neighbouring values, in constant time.
//
// Running sums over the whole line would drown a cluster's cost in the rounding
// of far or heavy values. So the line is divided into stretches that each cost a
// bounded number of prices, and sums start anew in each, about a middle value.
// A run across the middle adds two sums from there outwards. Any other run takes
// the difference of two sums from an end inwards, which hold nothing nearer.

import type { Line } from "./line.ts";

/**
 * In prices. One cut saves at least 1 / (2 + 2 ln(W/w)) of a cluster's cost,
 * where w is its least weight, so no best cluster costs more than this.
 */
const STRETCH_COST = 1024;

interface Stretch {
  readonly start: number;
  readonly middle: number;
  readonly end: number;
  /** The value at `middle`. */
  readonly origin: number;
}

/** A run's weight, the way from its stretch's origin to its mean, and its cost. */
interface Part {
  weight: number;
  shift: number;
  cost: number;
}

export class RangeCosts {
  readonly #line: Line;
  /** Per position: a weight and two moments, signed so that they rise with it. */
  readonly #inward: Float64Array;
  readonly #outward: Float64Array;
  /** Per value: twice the number of its stretch, plus 1 from the middle on. */
  readonly #halves: Int32Array;
  #stretches: Stretch[] = [];
  /** The outward sums at the end of each stretch. */
  #lastSums: number[] = [];

  constructor(line: Line) {
    const { length } = line.values;
    this.#line = line;
    this.#inward = new Float64Array(3 * length);
    this.#outward = new Float64Array(3 * length);
    this.#halves = new Int32Array(length + 1).fill(-1);
  }

  /** Makes `of` accurate to a tiny share of this price. */
  prepare(price: number): void {
    const { values, weights } = this.#line, limit = STRETCH_COST * price;
    this.#stretches = [];
    this.#lastSums = [];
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
    const half = this.#halves[from], next = this.#halves[to];
    if (half >> 1 !== next >> 1) return this.#across(from, to);
    const sums = half === next ? this.#inward : this.#outward;
    const a = 3 * from, b = 3 * to;
    const weight = sums[b] - sums[a], first = sums[b + 1] - sums[a + 1];
    const second = sums[b + 2] - sums[a + 2];
    return weight > 0 ? second - first * (first / weight) : 0;
  }

  /** The rarer range that reaches the end of its stretch. */
  #across(from: number, to: number): number {
    const at = this.#halves[from] >> 1;
    const first = this.#stretches[at], second = this.#stretches[at + 1];
    if (to === first.end) return this.#measure(at, from, to).cost;
    if (to > second.end || from === first.start) return Infinity;
    const a = this.#measure(at, from, first.end);
    const b = this.#measure(at + 1, second.start, to);
    const apart = second.origin - first.origin + (b.shift - a.shift);
    const joined = a.weight * (b.weight / (a.weight + b.weight));
    return a.cost + b.cost + joined * apart * apart;
  }

  #measure(at: number, from: number, to: number): Part {
    const { middle, end } = this.#stretches[at], last = this.#lastSums;
    const isAcross = from < middle && to >= middle;
    const sums = isAcross ? this.#outward : this.#inward;
    let weight = -sums[3 * from], first = -sums[3 * from + 1];
    let second = -sums[3 * from + 2];
    // A run from the middle on is a sum of its own, with nothing to subtract.
    const own = from === middle ? this.#outward : sums;
    if (from === middle) weight = first = second = 0;
    if (to < end) {
      weight += own[3 * to];
      first += own[3 * to + 1];
      second += own[3 * to + 2];
    } else if (from <= middle) {
      weight += last[3 * at];
      first += last[3 * at + 1];
      second += last[3 * at + 2];
    }
    const shift = first / weight;
    return { weight, shift, cost: second - first * shift };
  }

  #addStretch(start: number, end: number, mean: number): void {
    const { values } = this.#line, half = 2 * this.#stretches.length;
    // A very heavy value must lie at 0 exactly, not at the rounding of a mean.
    let middle = start;
    while (
      middle + 1 < end && values[middle + 1] - mean < mean - values[middle]
    ) middle++;
    const origin = values[middle];
    this.#accumulate(this.#inward, origin, start, middle, 1);
    this.#accumulate(this.#inward, origin, middle, end, -1);
    this.#accumulate(this.#outward, origin, start, middle, -1);
    const last = this.#accumulate(this.#outward, origin, middle, end, 1);
    this.#lastSums.push(...last);
    this.#halves.fill(half, start, middle).fill(half + 1, middle, end);
    this.#stretches.push({ start, middle, end, origin });
  }

  /** Writes the sums before each value, or minus those from it on, and returns the last. */
  #accumulate(
    sums: Float64Array,
    origin: number,
    start: number,
    end: number,
    step: 1 | -1,
  ): number[] {
    const { values, weights } = this.#line;
    let weight = 0, first = 0, second = 0;
    for (let i = step > 0 ? start : end - 1; i >= start && i < end; i += step) {
      const offset = values[i] - origin, w = step * weights[i];
      const moment = w * offset, taken = step > 0 ? 0 : 1;
      sums[3 * i] = weight + taken * w;
      sums[3 * i + 1] = first + taken * moment;
      sums[3 * i + 2] = second + taken * moment * offset;
      weight += w;
      first += moment;
      second += moment * offset;
    }
    return [weight, first, second];
  }
}
