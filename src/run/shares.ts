// What a sample tells of each cluster, where no pass over all rows can count it.

import { sum } from "../base/sums.ts";
import { weightsOf } from "../compute/codes/codes.ts";
import type { Heap } from "../compute/memory/heap.ts";
import type { Cells } from "../compute/points/cells.ts";
import type { CodeClusters } from "../stages/wide/refine.ts";
import type { RowSample } from "../stages/wide/reservoir.ts";

/** Per cluster, each up to a common factor. */
export type Shares = Readonly<
  Record<"rowCounts" | "weights" | "scatters", Float64Array>
>;

export function sharesOf(
  heap: Heap,
  { codes, multiples }: RowSample,
  { labels, costs }: CodeClusters,
): Shares {
  const rowCounts = new Float64Array(costs.length), weights = rowCounts.slice();
  const weight = weightsOf(heap, codes);
  heap.i32(labels, codes.count).forEach((cluster, row) => {
    rowCounts[cluster] += multiples[row];
    weights[cluster] += weight[row];
  });
  return { rowCounts, weights, scatters: costs };
}

/** Divides the totals among the clusters anew. Cluster i has the shares at `order[i]`. */
export function divideByShares(
  heap: Heap,
  totals: Cells,
  shares: Shares,
  order: readonly number[],
  isWeighted: boolean,
): void {
  const k = totals.count;
  const counts = heap.f64(totals.rowCounts, k), spareRows = sum(counts) - k;
  for (const array of ["weights", "scatters"] as const) {
    const values = heap.f64(totals[array], k),
      scale = sum(values) / sum(shares[array]);
    order.forEach((from, cluster) =>
      values[cluster] = scale * shares[array][from]
    );
  }
  // Each cluster has the row that was seen, and rounded running sums deal out the rest.
  const unseen = order.map((from) => shares.rowCounts[from] - 1),
    whole = sum(unseen) || 1;
  let passed = 0, dealt = 0;
  unseen.forEach((share, cluster) => {
    counts[cluster] = 1 + Math.round(spareRows * (passed += share) / whole) -
      dealt;
    dealt += counts[cluster] - 1;
  });
  if (!isWeighted) heap.f64(totals.weights, k).set(counts);
}
