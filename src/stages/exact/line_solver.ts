// The best k clusters of a line. Their cost is convex in k, so for every k some
// price makes it the best number. Finding that price takes a few passes and no
// table, however large k is.

import { cutAt, type Cutting, type Line } from "./line.ts";
import { cutAtPrice } from "./priced_cuts.ts";
import { RangeCosts } from "./range_costs.ts";

/** A cutting, and a price at which none has a lower total. */
export interface Optimum extends Cutting {
  readonly price: number;
}

const countOf = ({ means }: Cutting): number => means.length;

/**
 * Joins two cuttings that are best at one price into one of k clusters, which
 * is then best too: the finer up to a cluster that lies within one of the
 * coarser, and the coarser from there on.
 */
function splice(fewer: Int32Array, more: Int32Array, k: number): Int32Array {
  const lead = k - (fewer.length - 1);
  let c = 0;
  while (more[c + lead + 1] > fewer[c + 1]) c++;
  const bounds = new Int32Array(k + 1);
  bounds.set(more.subarray(0, c + lead + 1));
  bounds.set(fewer.subarray(c + 1), c + lead + 1);
  return bounds;
}

export class LineSolver {
  readonly #line: Line;
  readonly #costs: RangeCosts;
  readonly #onPass: () => void;
  readonly #whole: Optimum;
  /** The passes over the line so far. */
  passes = 0;

  /** `onPass` may throw, to stop the search. */
  constructor(line: Line, onPass: () => void) {
    const whole = cutAt(line, Int32Array.of(0, line.values.length));
    this.#line = line;
    this.#costs = new RangeCosts(line);
    this.#onPass = onPass;
    this.#whole = { ...whole, price: whole.cost };
  }

  atPrice(price: number): Optimum {
    if (price >= this.#whole.cost) return { ...this.#whole, price };
    this.#onPass();
    this.passes++;
    const bounds = cutAtPrice(this.#costs, this.#line.values.length, price);
    return { ...cutAt(this.#line, bounds), price };
  }

  /** The best k clusters, or one per value. `guess` is a price to try first. */
  withCount(k: number, guess = this.#whole.cost / k ** 3): Optimum {
    const { values } = this.#line, { length } = values;
    if (k === 1 || this.#whole.cost === 0) return this.#whole;
    const bounds = new Int32Array(length + 1);
    for (let i = 0; i <= length; i++) bounds[i] = i;
    let more: Optimum = { bounds, means: values, cost: 0, price: 0 };
    if (k >= length) return more;
    let fewer = this.#whole;
    for (let misses = 0, tries = 0;; tries++) {
      // The price at which the two tie finds a number between theirs, if any does.
      const tie = (fewer.cost - more.cost) / (countOf(more) - countOf(fewer));
      const isGuess = guess > more.price && guess < fewer.price && misses < 2;
      const found = this.atPrice(isGuess ? guess : tie), count = countOf(found);
      if (count === k) return this.#sharpen(found);
      const isBetween = count > countOf(fewer) && count < countOf(more);
      if (!isBetween && !isGuess) {
        const joined = splice(fewer.bounds, more.bounds, k);
        return { ...cutAt(this.#line, joined), price: tie };
      }
      misses = isBetween ? 0 : misses + 1;
      if (count < k) fewer = found;
      else more = found;
      // Where values are dense, the price falls as 1/k³. Where they span many
      // magnitudes it falls far faster, so guesses grow bold and then bisect.
      const power = 3 * 2 ** Math.max(0, tries - 1);
      guess = tries > 1 && more.price > 0 && fewer.price > 2 * more.price
        ? Math.sqrt(more.price) * Math.sqrt(fewer.price)
        : Math.min(found.price * (count / k) ** power, fewer.cost / 2);
    }
  }

  /** Rounding grows with the price, and one above the cost is never needed. */
  #sharpen(found: Optimum): Optimum {
    if (found.price <= found.cost || found.cost === 0) return found;
    const again = this.atPrice(found.cost);
    return countOf(again) === countOf(found)
      ? again
      : { ...found, price: found.cost };
  }
}
