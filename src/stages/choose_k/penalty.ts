// The number of clusters at a price each. JV(δ) opens too few by itself, since
// its pruning serves a worst-case bound, so its count only starts a search.

import type { Points } from "../../compute/kernels/core.generated.ts";
import type { Cells } from "../../compute/points/cells.ts";
import type { Team } from "../../compute/threads/team.ts";
import type { Candidates } from "../candidates/candidates.ts";
import {
  type Choice,
  labelClients,
  repairedChoice,
} from "../primal_dual/choose.ts";
import { Instance } from "../primal_dual/instance.ts";
import { solveAtPrice } from "../primal_dual/jv.ts";
import { refineOnCells, type RefinePlan } from "../refine/refine.ts";

/** Counts that differ by less than this share have totals too close to rank. */
const FINEST_STEP = 0.02;

/** As many centers as are worth the penalty, up to k. */
export interface PenaltyGoal {
  readonly k: number;
  readonly penalty: number;
  /** Centers in the clients' space that count towards k, and cost no price. */
  readonly fixed?: Points;
  /** How each count is fitted, to learn its cost. */
  readonly refinement: RefinePlan;
}

/** A choice, and whether more centers than the limit would have paid. */
export interface PricedChoice extends Choice {
  readonly isCapped: boolean;
}

/** Walks downhill in steps that double while they gain, and halve otherwise. */
function findLowest(
  measure: (count: number) => number,
  start: number,
  least: number,
  most: number,
): number {
  const totals = new Map<number, number>();
  const totalOf = (count: number): number => {
    if (!totals.has(count)) totals.set(count, measure(count));
    return totals.get(count)!;
  };
  const clamp = (count: number): number =>
    Math.max(least, Math.min(most, count));
  let best = clamp(start), step = Math.ceil(best / 4);
  while (step >= FINEST_STEP * best) {
    const lower = [best + step, best - step].map(clamp)
      .find((count) => totalOf(count) < totalOf(best));
    best = lower ?? best;
    step = lower === undefined ? Math.floor(step / 2) : 2 * step;
  }
  return best;
}

/** Runs JV(δ) at the penalty, and repairs it to the count with the lowest total. */
export function chooseAtPenalty(
  team: Team,
  cells: Cells,
  clients: Points,
  { points }: Candidates,
  { k: limit, penalty, fixed, refinement }: PenaltyGoal,
): PricedChoice {
  const owner = team.scope(), given = fixed?.count ?? 0;
  using instance = new Instance(team, clients, points, fixed);
  const solution = solveAtPrice(team, instance, penalty);
  const totalOf = (k: number): number => {
    using trial = team.scope();
    const { labels } = labelClients(team, trial, instance, solution, k);
    const { cost } = refineOnCells(
      team,
      cells,
      { labels, k },
      refinement,
      trial,
    );
    return cost + penalty * (k - given);
  };
  // One past the limit is tried too, to tell whether the limit binds.
  const most = Math.min(limit + 1, given + clients.count);
  const opened = given + solution.opened.length;
  const wanted = findLowest(totalOf, opened, Math.max(1, given), most);
  const k = Math.min(limit, wanted);
  const dual = Math.max(0, solution.dualSum - penalty * (k - given));
  return {
    ...repairedChoice(team, owner, instance, { solution, steps: 1, dual }, k),
    isCapped: wanted > limit,
  };
}
