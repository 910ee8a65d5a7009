// Where many points are in the wrong cluster, rough steps on all prices at once
// move most of them for less than one path each would take.

import type { Limits } from "./limits.ts";

/** What a nudge needs of a `Transport`. */
interface Priced {
  readonly limits: Limits;
  readonly length: number;
  readonly ids: Int32Array;
  readonly costs: Float64Array;
  readonly prices: Float64Array;
  readonly loads: Float64Array;
  allot(): number;
}

const MOST_NUDGES = 40;
const MARGINS_SAMPLED = 16;

/** How far each load is from the one that its price calls for. */
export function gapsOf({ loads, prices, limits }: Priced): Float64Array {
  return loads.map((load, c) => {
    const wanted = prices[c] > 0 ? Infinity : prices[c] < 0 ? 0 : load;
    return load - Math.max(limits.least, Math.min(limits.most, wanted));
  });
}

export function totalGap(gaps: Float64Array): number {
  return gaps.reduce((sum, gap) => sum + Math.abs(gap), 0);
}

/** How much dearer a typical point's entry of this rank is than its best. */
export function medianMargin(
  { ids, costs, prices, length }: Priced,
  rank: number,
): number {
  const margins = new Float64Array(MARGINS_SAMPLED),
    own = new Float64Array(length);
  for (let i = 0; i < MARGINS_SAMPLED; i++) {
    const first = length *
      Math.floor(i / MARGINS_SAMPLED * ids.length / length);
    for (let slot = 0; slot < length; slot++) {
      own[slot] = costs[first + slot] + prices[ids[first + slot]];
    }
    margins[i] = own.sort()[rank] - own[0];
  }
  return margins.sort()[MARGINS_SAMPLED / 2];
}

/**
 * Goes on while steps close more than `worthwhile` of the total gap. A cluster's
 * step grows until it overshoots, and its price moves by `leeway` at most.
 */
export function nudge(
  priced: Priced,
  worthwhile: number,
  leeway: number,
): void {
  const { prices, loads } = priced, start = prices.slice();
  const sizes = new Float64Array(loads.length).fill(
    medianMargin(priced, 1) / 2,
  );
  let gaps = gapsOf(priced), least = totalGap(gaps), best = start;
  for (let step = 0, idle = 0; step < MOST_NUDGES && idle < 4; step++) {
    gaps.forEach((gap, c) => {
      if (gap === 0) return;
      const wanted = prices[c] +
        sizes[c] * gap / Math.max(loads[c], loads[c] - gap);
      const price = Math.max(
        start[c] - leeway,
        Math.min(start[c] + leeway, wanted),
      );
      prices[c] = price * prices[c] < 0 ? 0 : price;
    });
    priced.allot();
    const before = gaps, total = totalGap(gaps = gapsOf(priced));
    gaps.forEach((gap, c) => sizes[c] *= gap * before[c] > 0 ? 1.25 : 0.6);
    idle = total < least - worthwhile ? 0 : idle + 1;
    if (total < least) [least, best] = [total, prices.slice()];
  }
  prices.set(best);
  priced.allot();
}
