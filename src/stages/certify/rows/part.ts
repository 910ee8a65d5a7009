// A cluster's cost is half the mean cost of serving it from one of its own rows.
// So if no row i is paid more than the price, Σ w_j · max(0, β_j + u_i − d_ij/2),
// the best k centers cost at least Σ w · (β + u) − k · price. With every rebate u
// at 0 this is the bound for rows as candidates, halved. Any β and price will do,
// as each u is then solved for.
import { sum } from "../../../base/sums.ts";
import type { RowsPart } from "../../../base/types/witness.ts";
import { Rebates } from "../../../compute/kernels/certify.generated.ts";
import type { Scope } from "../../../compute/memory/scope.ts";
import {
  isProvable,
  placeCloud,
  type Problem,
  residualsOf,
} from "../common/problem.ts";
import { dualValue, slackFor } from "../common/rounding.ts";
import type { Workshop } from "../common/workshop.ts";

const GROUP = 8;
/** Sums are split this many ways, whatever the workers, to keep their order fixed. */
const SLABS = 16;
const MOST_LISTED = 2 ** 23;
const LISTED_CLUSTERS = 8;
const LISTED_WORK = 3;
/** After this share of the steps, β follows the gradient. */
const EARLY_SHARE = 0.3;
const MOMENTUM = 0.5;
const STRIDE = 0.5;

const pairWork = (dims: number) => 4 + dims / 4;

/** The payers to list for each row of a part. */
function listLength(rows: number, k: number): number {
  const wanted = Math.max(64, LISTED_CLUSTERS * rows / k, 2 ** 21 / rows);
  return Math.ceil(Math.min(rows, wanted, MOST_LISTED / rows));
}

/** The rough nanoseconds that `boundPart` takes. */
export function partWork(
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

/** Moves the price towards opening k centers, more boldly while it keeps missing. */
function priceMover(k: number): (opened: number, pace: number) => number {
  let boldness = 1, lastMiss = 0;
  return (opened, pace) => {
    const miss = Math.log(opened / k);
    boldness = Math.min(1e3, boldness * (miss * lastMiss < 0 ? 0.6 : 1.3));
    lastMiss = miss;
    return Math.exp(pace * Math.max(-1, Math.min(1, boldness * miss)));
  };
}

/** Tunes the duals of some rows for `steps` steps, and proves their bound. */
export async function boundPart(
  shop: Workshop,
  scope: Scope,
  problem: Problem,
  steps: number,
): Promise<Omit<RowsPart, "rows" | "copies"> & { value: number } | null> {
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
  const movePrice = priceMover(k);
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
    price *= movePrice(opened, pace);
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
