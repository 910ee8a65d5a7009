// What a sample and a summary together tell of the clusters of rows that are gone.

import { addTo, dot, sum } from "../base/sums.ts";
import { weightsOf } from "../compute/codes/codes.ts";
import type { Points } from "../compute/kernels/core.generated.ts";
import type { Heap } from "../compute/memory/heap.ts";
import { tally } from "../compute/nearest/tally.ts";
import { type Cells, freeCells } from "../compute/points/cells.ts";
import type { Crew } from "../compute/threads/crew.ts";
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

/**
 * A mean of a few far codes is off by their rounding. Such rows have cells of
 * their own, whose mean is taken if that rounding is most of the cluster's cost.
 */
export async function sharpenCenters(
  crew: Crew,
  cells: Cells,
  centers: Points,
  { rowCounts }: Shares,
): Promise<void> {
  const { heap } = crew, { count, dims } = centers;
  const totals = await crew.together(tally, cells, centers, true);
  const weights = heap.f64(totals.weights, count),
    costs = heap.f64(totals.scatters, count);
  heap.f64(totals.rowCounts, count).forEach((rows, c) => {
    if (rows !== Math.round(rowCounts[c])) return;
    const [center, mean] = [centers, totals].map(({ values }) =>
      heap.f64(values + 8 * c * dims, dims)
    );
    const shift = addTo(mean.slice(), -1, center);
    if (weights[c] * dot(shift, shift) > costs[c] / 2) center.set(mean);
  });
  freeCells(heap, totals);
}
