// The best clusters of a line when each has a price, by dynamic programming.

import { BestPaths } from "./best_paths.ts";
import type { RangeCosts } from "./range_costs.ts";

/** Keeps a block that only rounding would rule out. */
const MARGIN = 1 + 1e-8;

/**
 * The positions where a best cut may lie, with both ends of the line. Cuts are
 * first placed by block, where the values of a block that is cut cost nothing.
 * That bounds the total of any cutting through a block from below.
 */
function possibleCuts(
  costs: RangeCosts,
  count: number,
  price: number,
): Int32Array {
  const size = Math.ceil(Math.cbrt(count) / 2);
  const length = 2 + Math.ceil((count - 1) / size), last = length - 1;
  const lows = new Int32Array(length), highs = new Int32Array(length);
  for (let block = 1; block < last; block++) {
    lows[block] = highs[block - 1] + 1;
    highs[block] = Math.min(count - 1, block * size);
  }
  lows[last] = highs[last] = count;
  const ahead = new BestPaths(costs, price, highs, lows);
  const back = new BestPaths(
    costs,
    price,
    lows.toReversed(),
    highs.toReversed(),
  );
  const reached = ahead.trace().reduce(
    (total, end, c, ends) => c && total + costs.of(ends[c - 1], end) + price,
    0,
  );
  const positions = new Int32Array(count + 1);
  let found = 0;
  for (let block = 0; block <= last; block++) {
    const least = ahead.totals[block] + back.totals[last - block];
    if (least > MARGIN * reached) continue;
    for (let at = lows[block]; at <= highs[block]; at++) {
      positions[found++] = at;
    }
  }
  return positions.subarray(0, found);
}

/** The bounds of the clusters with the least cost plus `price` for each. */
export function cutAtPrice(
  costs: RangeCosts,
  count: number,
  price: number,
): Int32Array {
  costs.prepare(price);
  return new BestPaths(costs, price, possibleCuts(costs, count, price)).trace();
}
