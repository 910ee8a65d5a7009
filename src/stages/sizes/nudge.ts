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

const MOST_NUDGES = 25;
const MARGINS_SAMPLED = 200;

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

/** The change of a price that would cost a cluster about half of its points. */
function medianMargin({ ids, costs, prices, length }: Priced): number {
  const margins = Float64Array.from({ length: MARGINS_SAMPLED }, (_, i) => {
    const first = length *
      Math.floor(i / MARGINS_SAMPLED * ids.length / length);
    const [best, next = best] = costs.slice(first, first + length)
      .map((cost, slot) => cost + prices[ids[first + slot]]).sort();
    return next - best;
  });
  return margins.sort()[MARGINS_SAMPLED / 2];
}

/** Goes on while a step closes more than `worthwhile` of the total gap. */
export function nudge(priced: Priced, worthwhile: number): void {
  const { prices, loads } = priced;
  let gaps = gapsOf(priced), size = medianMargin(priced);
  for (let step = 0, failures = 0; step < MOST_NUDGES && failures < 3; step++) {
    const before = prices.slice(), total = totalGap(gaps);
    gaps.forEach((gap, c) => {
      if (gap === 0) return;
      const price = prices[c] + size * gap / Math.max(loads[c], loads[c] - gap);
      prices[c] = price * prices[c] < 0 ? 0 : price;
    });
    priced.allot();
    const next = gapsOf(priced), closed = total - totalGap(next);
    if (!(closed > worthwhile)) failures++;
    if (closed > 0) {
      gaps = next;
      size *= 1.1;
    } else {
      prices.set(before);
      priced.allot();
      size /= 2;
    }
  }
}
