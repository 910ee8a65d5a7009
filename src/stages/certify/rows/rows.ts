import { sum } from "../../../base/sums.ts";
import type { Bound, RowsPart } from "../../../base/types/witness.ts";
import type { PointFields } from "../../../compute/points/points.ts";
import { gather, range } from "../common/problem.ts";
import { slackFor } from "../common/rounding.ts";
import type { Workshop } from "../common/workshop.ts";
import { boundPart, partWork } from "./part.ts";

const USUAL_PART_ROWS = 2_048;
/**
 * Rows per cluster in a part, which loses about one over that of its bound.
 * Parts shrink to fair size to fit the work, and below only if far over it.
 */
const ROWS_PER_CLUSTER = { ample: 100, fair: 32, least: 4 } as const;
const MOST_OVERRUN = 6;
/** Few rows make a jagged dual that needs more steps, which they can afford. */
const MOST_STEP_GROWTH = 16;

/** How hard to try. */
export interface RowsPlan {
  /** In rough nanoseconds. */
  readonly work: number;
  readonly steps: number;
}

/** Each row's nearest center of k, and its weighted squared distance to it. */
export interface Assignment {
  readonly k: number;
  readonly labels: Int32Array;
  readonly costs: Float64Array;
}

/**
 * How many parts each row deserves to be in, by its share of the cost and of its
 * cluster. A part that had a far row to itself would just spend a center on it.
 */
function countCopies(
  weights: Float64Array,
  { k, labels, costs }: Assignment,
): Float64Array {
  const masses = new Float64Array(k), total = sum(costs) || 1;
  labels.forEach((c, j) => masses[c] += weights[j]);
  return costs.map((cost, j) => {
    const share = (cost / total + weights[j] / (k * masses[labels[j]])) / 2;
    return Math.max(1, Math.floor(share * costs.length));
  });
}

function choosePartRows(
  entries: number,
  k: number,
  work: number,
  workOf: (rows: number) => number,
): number {
  const { ample, fair, least } = ROWS_PER_CLUSTER;
  let size = Math.min(entries, Math.max(USUAL_PART_ROWS, ample * k));
  const shrink = (floor: number, isTooMuch: () => boolean) => {
    while (size > floor && isTooMuch()) size = Math.floor(0.9 * size);
  };
  const all = () => workOf(size) * entries / size;
  shrink(fair * k, () => all() > work);
  shrink(least * k, () => all() > MOST_OVERRUN * work);
  shrink(2, () => workOf(size) > MOST_OVERRUN * work);
  return size;
}

/**
 * Proves a bound in any dimension. Bounds on parts of the weight add, so many
 * rows are dealt into parts, cluster by cluster; a row in several splits its
 * weight evenly. Parts beyond the work count as 0.
 */
export async function boundByRows(
  shop: Workshop,
  points: PointFields,
  axes: readonly number[],
  assignment: Assignment,
  { work, steps }: RowsPlan,
): Promise<Bound> {
  const { count } = points, { k, labels, costs } = assignment;
  const workOf = (rows: number) => partWork(rows, axes.length, k, steps);
  const wanted = countCopies(gather(shop.heap, points, []).weights, assignment);
  const size = choosePartRows(sum(wanted), k, work, workOf);
  const partCount = size >= count ? 1 : Math.ceil(sum(wanted) / size);
  const affordable = Math.ceil(MOST_OVERRUN * work / workOf(size));
  const dealt = range(Math.min(partCount, affordable)).map((): number[] => []);
  const copies = new Int32Array(count);
  const order = range(count)
    .sort((a, b) => labels[a] - labels[b] || costs[a] - costs[b]);
  let next = 0;
  for (const row of order) {
    for (let left = Math.min(wanted[row], partCount); left > 0; left--) {
      if (dealt[next++ % partCount]?.push(row)) copies[row]++;
    }
  }
  const spare = Math.floor(
    work / (partCount * workOf(size)) / MOST_STEP_GROWTH,
  );
  const growth = Math.max(1, Math.min(MOST_STEP_GROWTH, spare));
  const parts: RowsPart[] = [];
  let total = 0;
  for (const rows of dealt) {
    const { dims, values, weights } = gather(shop.heap, points, axes, rows);
    const problem = {
      dims,
      values,
      weights: weights.map((weight, j) => weight / copies[rows[j]]),
      k,
      labels: Int32Array.from(rows, (row) => labels[row]),
    };
    const found = await shop
      .crew.within((scope) => boundPart(shop, scope, problem, growth * steps));
    if (!found?.value) continue;
    const { value, ...proof } = found;
    total += value;
    parts.push({ rows, copies: rows.map((row) => copies[row]), ...proof });
  }
  const value = total * (1 - slackFor(parts.length));
  return { value, terms: [{ kind: "rows", axes, parts }] };
}
