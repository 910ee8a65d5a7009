// For any α, the best k centers cost at least Σ w α − k · (the most that a center
// anywhere is paid). A best-paid center is the mean of its payers, so if it lies
// in a box of radius r, the box's midpoint is paid as much once α grows by r².
// What r² adds to a payment is called the box's blur.
import type { BoxProof } from "../../../base/types/witness.ts";
import {
  type Cloud,
  isProvable,
  type Problem,
  residualsOf,
} from "../common/problem.ts";
import { dualValue, slackFor } from "../common/rounding.ts";
import type { Workshop } from "../common/workshop.ts";
import { climb } from "./climb.ts";
import { Payments } from "./payments.ts";
import { SoftDual } from "./soft_dual.ts";
import { Tiling } from "./tiling.ts";

/** The blur starts at this share of a cluster's cost, and shrinks by rounds. */
const FIRST_BLUR = 0.4;
const BLUR_DECAY = 0.7;
/** The soft maximum's temperature and the kinks' softness, in blurs. */
const HEAT = 0.25;
const SOFTNESS = 0.5;
/** Boxes paid this many blurs below the price are split too, to let the duals rise. */
const HEADROOM = 1.5;
const PROBES_PER_ROUND = 14;
const MOST_ROUNDS = 200;
const MOST_STALLS = 4;
/** Paying all boxes once may take this share of the work, and in the proof more. */
const PROBE_SHARE = 1 / 200;
const PROOF_SHARE = 1 / 12;
/** The most boxes, times their dimension. */
const MOST_SIDES = 2 ** 22;

/** How hard to try. */
export interface BoxPlan {
  /** In rough nanoseconds. */
  readonly work: number;
  /** A bound within this share of the clustering's cost is good enough. */
  readonly tolerance: number;
  /** A bound in hand. Boxes that run out of work far below it give up. */
  readonly rival?: number;
}

/** A proven bound, and where the duals would open centers. */
export interface BoxBound {
  readonly value: number;
  readonly proof: BoxProof;
  readonly openings: Cloud;
}

interface Tools {
  readonly shop: Workshop;
  readonly payments: Payments;
  readonly tiling: Tiling;
  readonly dual: SoftDual;
}

/** Climbs the smoothed dual in rounds, each on finer boxes than the last. */
async function tune(
  { shop, payments, tiling, dual }: Tools,
  problem: Problem,
  { work, tolerance, rival = 0 }: BoxPlan,
): Promise<{ alphas: Float64Array; blur: number } | null> {
  const { k, dims, labels, weights } = problem;
  const { costs, masses, scatters, total } = residualsOf(problem);
  if (!isProvable(total, weights)) return null;
  const unit = total / k, deadline = shop.spent + (1 - 3 * PROOF_SHARE) * work;
  // Cost falls like k^(−2/d), which makes this the worth of one more center.
  let price = unit * Math.min(1, 2 / dims), blur = FIRST_BLUR * unit;
  let alphas: Float64Array = costs.map((cost, j) =>
    cost / 2 + (price + scatters[labels[j]] / 2) / masses[labels[j]]
  );
  let best = { value: -Infinity, alphas };
  const crowding = Float64Array.from(labels, (c) => masses[c]);
  for (let round = 0, stalls = 0; round < MOST_ROUNDS; round++) {
    dual.temperature = HEAT * blur;
    crowding.forEach((mass, j) => dual.softness[j] = SOFTNESS * blur / mass);
    payments.setDuals(alphas, dual.softness);
    await tiling.rebuild({
      floor: price - HEADROOM * blur,
      blur,
      findsPeak: false,
      work: PROBE_SHARE * work,
    });
    const start = await dual.probe(alphas);
    const end = await climb(
      (point) => dual.probe(point),
      start,
      crowding.map((mass, j) => dual.temperature / (weights[j] * mass)),
      PROBES_PER_ROUND,
    );
    ({ point: alphas, price } = end);
    await dual.updateCrowding(crowding);

    const value = dualValue(weights, [alphas], k * price, 0);
    const gain = value - best.value;
    if (gain >= 0) best = { value, alphas };
    const isHopeless = best.value + k * blur < rival / 2;
    if (tiling.isCutShort && round > 0 && isHopeless) return null;
    const isFine = tiling.isCutShort || blur <= tolerance * unit / 4;
    stalls = isFine && gain < tolerance * total / 20 ? stalls + 1 : 0;
    const isDone = value >= (1 - tolerance) * total || stalls === MOST_STALLS;
    if (isDone || shop.spent >= deadline) break;
    // A round that gained much was held back by its boxes, not by their blur.
    const isSettled = end.value - start.value < k * blur || gain <= 0;
    if (!isFine && isSettled) blur *= BLUR_DECAY;
  }
  return { alphas: best.alphas, blur: Math.min(blur, tolerance * unit) };
}

/**
 * Proves a bound for points of low dimension. `rows` is the number of rows
 * behind them, which sets the allowance for rounding.
 */
export function boundByBoxes(
  shop: Workshop,
  problem: Problem,
  plan: BoxPlan,
  rows: number = problem.weights.length,
): Promise<BoxBound | null> {
  const { k, dims, weights } = problem;
  const capacity = Math.floor(MOST_SIDES / Math.max(4, dims));
  return shop.crew.within(async (scope) => {
    const payments = new Payments(shop, scope, problem);
    const tiling = new Tiling(shop, scope, payments, problem, capacity);
    const dual = new SoftDual(shop, scope, problem, payments, tiling, capacity);
    const tuned = await tune({ shop, payments, tiling, dual }, problem, plan);
    if (!tuned) return null;
    const { alphas, blur } = tuned, openings = dual.openings();

    // Only this part is the proof: it holds for any α, and for any boxes that cover.
    const slack = slackFor(rows + dims);
    payments.setDuals(alphas.map((alpha) => alpha + slack * Math.abs(alpha)));
    const highest = await tiling.rebuild({
      floor: 0,
      blur: blur / 4,
      findsPeak: true,
      work: PROOF_SHARE * plan.work,
    });
    const price = highest * (1 + slack);
    const value = dualValue(weights, [alphas], k * price, slack);
    const proof = { alphas: Array.from(alphas), price, boxes: tiling.count };
    return value > 0 ? { value, proof, openings } : null;
  });
}
