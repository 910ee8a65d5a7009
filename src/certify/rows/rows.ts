// A cluster's cost is half the mean cost of serving it from one of its own rows.
// So if no row i is paid more than the price, Σ w_j · max(0, β_j + u_i − d_ij/2),
// the best k centers cost at least Σ w · (β + u) − k · price. With every rebate u
// at 0 this is the bound for rows as candidates, halved.
import { Rebates } from "../../kernels/certify.generated.ts";
import type { PointFields } from "../../memory/points.ts";
import type { Scope } from "../../memory/scope.ts";
import {
  gather,
  isProvable,
  placeCloud,
  type Problem,
  range,
  residualsOf,
  sum,
} from "../problem.ts";
import { dualValue, slackFor } from "../rounding.ts";
import type { Bound, RowsPart } from "../witness.ts";
import type { Workshop } from "../workshop.ts";

const GROUP = 8;
/** Sums are split this many ways, whatever the workers, to keep their order fixed. */
const SLABS = 16;
const MOST_LISTED = 2 ** 23;
/** A part loses about k/rows of its bound, so larger ones than this gain little. */
const PART_ROWS_PER_CLUSTER = 100;
const USUAL_PART_ROWS = 2_048;
const LEAST_PART_ROWS_PER_CLUSTER = 4;
const LISTED_CLUSTERS = 8;
const LISTED_WORK = 3;
/** After this share of the steps, β follows the gradient. */
const EARLY_SHARE = 0.3;
const MOMENTUM = 0.5;
const STRIDE = 0.5;

/** How hard to try. */
export interface RowsPlan {
  /** In rough nanoseconds. */
  readonly work: number;
  readonly steps: number;
}

const pairWork = (dims: number) => 4 + dims / 4;

/** The payers to list for each row of a part. */
function listLength(rows: number, k: number): number {
  const wanted = Math.max(64, LISTED_CLUSTERS * rows / k, 2 ** 21 / rows);
  return Math.ceil(Math.min(rows, wanted, MOST_LISTED / rows));
}

function partWork(
  rows: number,
  dims: number,
  k: number,
  steps: number,
): number {
  const length = listLength(rows, k), scans = length < rows ? 2 : 1;
  return rows * (scans * rows * pairWork(dims) + steps * length * LISTED_WORK);
}

function layOut(
  shop: Workshop,
  scope: Scope,
  problem: Problem,
): Rebates {
  const count = problem.weights.length, length = listLength(count, problem.k);
  const rows = placeCloud(scope, problem);
  return scope.struct(Rebates, {
    rows: rows.address,
    betas: scope.f64(count),
    rebates: scope.f64(count),
    masses: scope.f64(count),
    length,
    ids: scope.i32(count * length),
    halves: scope.f64(count * length),
    group: GROUP,
    scratch: scope.f64(shop.lanes * (GROUP + 3) * (count + 1)),
  });
}

async function boundPart(
  shop: Workshop,
  scope: Scope,
  problem: Problem,
  steps: number,
): Promise<Omit<RowsPart, "rows"> & { value: number } | null> {
  const { heap } = shop, { k, dims, labels, weights } = problem;
  const start = residualsOf(problem), count = weights.length;
  if (!isProvable(start.total, weights)) return null;
  const part = layOut(shop, scope, problem), slabs = scope.f64(SLABS * count);
  const [betas, rebates, masses] = [part.betas, part.rebates, part.masses]
    .map((address) => heap.f64(address, count));
  let price = start.total / k / Math.min(dims, 8);
  labels.forEach((c, j) => {
    masses[j] = start.masses[c];
    betas[j] = rebates[j] = (start.costs[j] + price / masses[j]) / 2;
  });
  const scan = (at: number) =>
    shop.loop("scanPairs", {
      count: Math.ceil(count / GROUP),
      cost: GROUP * count * pairWork(dims),
    }, [part.address, at]);
  const list = (at: number) =>
    shop.loop("listRebates", {
      count: SLABS,
      cost: count / SLABS * part.length * LISTED_WORK,
    }, [part.address, at, SLABS, slabs]);

  await scan(0);
  let best = { value: -1, price, betas: betas.slice() };
  const covers = heap.f64(slabs, SLABS * count),
    drift = new Float64Array(count);
  for (let step = 0; step < steps; step++) {
    await list(price);
    const value = dualValue(weights, [betas, rebates], k * price, 0);
    if (value >= best.value) best = { value, price, betas: betas.slice() };
    const opened = sum(weights.map((weight, j) => weight / masses[j]));
    // Early on β moves halfway to u, which is where a symmetric optimum has it.
    const isEarly = step < steps * EARLY_SHARE, pace = 1 - step / steps;
    for (let j = 0; j < count; j++) {
      let cover = 0;
      for (let slab = 0; slab < SLABS; slab++) {
        cover += covers[slab * count + j];
      }
      const push = Math.max(-1, 1 - cover) * price / masses[j];
      drift[j] = isEarly ? 0 : MOMENTUM * drift[j] + STRIDE * pace * push;
      betas[j] += isEarly ? (rebates[j] - betas[j]) / 2 : drift[j];
    }
    price *= Math.max(0.5, Math.min(2, opened / k)) ** pace;
  }

  // The lists only guide: the rebates that count come from every pair.
  betas.set(best.betas);
  await (part.length < count ? scan : list)(best.price);
  const slack = slackFor(count + dims);
  const lower = (dual: number) => dual - slack * Math.abs(dual);
  const proof = {
    betas: Array.from(betas, lower),
    rebates: Array.from(rebates, lower),
    price: best.price * (1 + slack),
  };
  const duals = [proof.betas, proof.rebates];
  return { ...proof, value: dualValue(weights, duals, k * proof.price, slack) };
}

/**
 * Proves a bound in any dimension. Bounds on disjoint rows add, so many rows are
 * dealt into parts, cluster by cluster; parts beyond the work count as 0.
 */
export async function boundByRows(
  shop: Workshop,
  points: PointFields,
  axes: readonly number[],
  { k, labels }: Pick<Problem, "k" | "labels">,
  { work, steps }: RowsPlan,
): Promise<Bound> {
  const { count } = points;
  const workOf = (rows: number) => partWork(rows, axes.length, k, steps);
  let size = Math.min(
    count,
    Math.max(USUAL_PART_ROWS, PART_ROWS_PER_CLUSTER * k),
  );
  while (
    workOf(size) * count / size > work &&
    (size > Math.max(32, LEAST_PART_ROWS_PER_CLUSTER * k) ||
      workOf(size) > work)
  ) size = Math.floor(0.9 * size);
  const partCount = Math.ceil(count / size);
  const affordable = Math.min(partCount, Math.ceil(work / workOf(size)) + 1);
  const order = range(count).sort((a, b) => labels[a] - labels[b]);
  const parts: RowsPart[] = [];
  let total = 0;
  for (let first = 0; first < affordable; first++) {
    const rows = range(Math.ceil((count - first) / partCount))
      .map((at) => order[first + at * partCount]);
    const problem = {
      ...gather(shop.heap, points, axes, rows),
      k,
      labels: Int32Array.from(rows, (row) => labels[row]),
    };
    const found = await shop.within((scope) =>
      boundPart(shop, scope, problem, steps)
    );
    if (!found?.value) continue;
    const { value, ...proof } = found;
    total += value;
    parts.push({ rows, ...proof });
  }
  const value = total * (1 - slackFor(parts.length));
  return { value, terms: [{ kind: "rows", axes, parts }] };
}
