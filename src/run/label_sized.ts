import type { Ranked } from "../compute/nearest/plain_search.ts";
import { copyPoints } from "../compute/points/points.ts";
import type { Crew } from "../compute/threads/crew.ts";
import { labelPriced } from "../stages/sizes/priced_search.ts";

/** Below this, trying every center is quicker than building an index. */
const MOST_PLAIN_WORK = 2e5;

/** The centers of a model with limits on sizes, or those of one of its groups. */
export interface PricedCenters {
  readonly centers: Float64Array;
  readonly dims: number;
  readonly prices: readonly number[];
}

/**
 * Gives the chosen points the clusters that are `held` for them, and the others
 * those of the least squared distance plus price. The costs are without it.
 */
export async function labelSized(
  crew: Crew,
  { centers, dims, prices }: PricedCenters,
  points: Float32Array | Float64Array,
  rows: readonly number[],
  held: (row: number) => number | undefined,
): Promise<Ranked> {
  const costOf = (row: number, cluster: number): number => {
    let cost = 0;
    for (let i = 0; i < dims; i++) {
      cost += (points[row * dims + i] - centers[cluster * dims + i]) ** 2;
    }
    return cost;
  };
  const ids = Int32Array.from(rows, (row) => held(row) ?? -1);
  const open = [...ids.keys()].filter((i) => ids[i] < 0);
  if (open.length * centers.length <= MOST_PLAIN_WORK) {
    for (const i of open) {
      const priced = prices.map((price, c) => price + costOf(rows[i], c));
      ids[i] = priced.indexOf(priced.reduce((a, b) => Math.min(a, b)));
    }
  } else {
    const own = new Float64Array(open.length * dims);
    open.forEach((i, at) =>
      own.set(points.subarray(rows[i] * dims, (rows[i] + 1) * dims), at * dims)
    );
    await crew.within(async (scope) => {
      const [from, to] = [own, centers].map((it) =>
        copyPoints(scope, it, dims)
      );
      const found = scope.i32(open.length), costs = scope.f64(open.length);
      await crew.together(labelPriced, from, to, prices, found, costs);
      crew.heap.i32(found, open.length).forEach((id, at) => ids[open[at]] = id);
    });
  }
  return { ids, costs: Float64Array.from(ids, (id, i) => costOf(rows[i], id)) };
}
