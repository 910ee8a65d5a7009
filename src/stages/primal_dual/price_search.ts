import type { Team } from "../../compute/threads/team.ts";
import type { Instance } from "./instance.ts";
import { type Solution, solveAtPrice } from "./jv.ts";

/** The greedy repair closes a gap of this share of k as well as more steps would. */
const CLOSE_ENOUGH = 0.02;

/** The solution nearest to k centers, and what the search learnt on the way. */
export interface PriceSearch {
  readonly solution: Solution;
  readonly steps: number;
  /** The best lower bound seen for k centers among the candidates. */
  readonly dual: number;
}

/** Where fixed centers serve the clients, none may open. */
function countOf({ opened }: Solution): number {
  return Math.max(0.5, opened.length);
}

/** Looks for a price that opens k centers beside the fixed. The count is not monotone in it. */
export function searchPrice(
  team: Team,
  instance: Instance,
  k: number,
  firstPrice: number,
  mostSteps: number,
): PriceSearch {
  const miss = ({ opened }: Solution) => Math.abs(opened.length - k);
  let tooLow: Solution | undefined, tooHigh: Solution | undefined;
  let nearest: Solution | undefined;
  let price = firstPrice, dual = 0;
  for (let steps = 1;; steps++) {
    const solution = solveAtPrice(team, instance, price);
    dual = Math.max(dual, solution.dualSum - price * k);
    if (!nearest || miss(solution) <= miss(nearest)) nearest = solution;
    if (miss(nearest) <= CLOSE_ENOUGH * k || steps === mostSteps || k === 0) {
      return { solution: nearest, steps, dual };
    }
    team.report(steps / mostSteps);
    if (solution.opened.length > k) tooLow = solution;
    else tooHigh = solution;
    if (tooLow && tooHigh) {
      // The count follows a power of the price, roughly; never trust that fully.
      const share = Math.log(tooLow.opened.length / k) /
        Math.log(tooLow.opened.length / countOf(tooHigh));
      price = tooLow.price *
        (tooHigh.price / tooLow.price) ** Math.min(0.8, Math.max(0.2, share));
    } else {
      // Bolder with every step, to cross a plateau such as well-separated groups.
      price *= (countOf(solution) / k) ** (1.5 * steps);
      price = Math.min(1e300, Math.max(1e-300, price));
    }
  }
}
