import type { KScore } from "../../base/types/model.ts";
import type { Points } from "../../compute/kernels/core.generated.ts";
import type { Cells } from "../../compute/points/cells.ts";
import type { Team } from "../../compute/threads/team.ts";
import {
  buildCandidates,
  type CandidatePlan,
} from "../candidates/candidates.ts";
import { labelClients } from "../primal_dual/choose.ts";
import { Instance } from "../primal_dual/instance.ts";
import type { Solution } from "../primal_dual/jv.ts";
import { searchPrice } from "../primal_dual/price_search.ts";
import { refineOnCells, type RefinePlan } from "../refine/refine.ts";
import { meanSilhouettes } from "./silhouette.ts";

/** Values of k within this factor share candidates; a wider span would be dense. */
const SHARED_SPAN = 3;
/** A solution at hand is repaired to any k within this factor. */
const REPAIRED_SPAN = 1.2;

/** What to try. */
export interface SweepPlan {
  /** Descending, and none above the number of cells. */
  readonly ks: readonly number[];
  readonly candidates: CandidatePlan;
  readonly priceSteps: number;
  readonly refinement: RefinePlan;
}

/** A score, and its centers, which live until the run ends. */
export interface Trial extends KScore {
  readonly centers: Points;
}

/** Clusters the summary for each k, reusing instances and solutions, and scores each. */
export function sweepK(
  team: Team,
  cells: Cells,
  clients: Points,
  sample: Points,
  plan: SweepPlan,
): Trial[] {
  const results: { centers: Points; cost: number }[] = [];
  while (results.length < plan.ks.length) {
    using work = team.scope();
    const most = plan.ks[results.length];
    const candidates = buildCandidates(team, work, clients, {
      ...plan.candidates,
      k: most,
    });
    using instance = new Instance(team, clients, candidates.points);
    let solution: Solution | undefined;
    for (const k of plan.ks.slice(results.length)) {
      if (k * SHARED_SPAN < most) break;
      const surplus = solution ? solution.opened.length / k : Infinity;
      if (!solution || surplus > REPAIRED_SPAN) {
        const price = solution
          ? solution.price * surplus ** 1.5
          : candidates.price;
        ({ solution } = searchPrice(team, instance, k, price, plan.priceSteps));
      }
      using step = team.scope();
      const { labels } = labelClients(team, step, instance, solution, k);
      results.push(
        refineOnCells(team, cells, { labels, k }, plan.refinement),
      );
      team.report(results.length / plan.ks.length);
    }
  }
  const silhouettes = meanSilhouettes(
    team,
    sample,
    results.map(({ centers }) => centers),
  );
  return plan.ks
    .map((k, i) => ({ k, ...results[i], silhouette: silhouettes[i] }))
    .reverse();
}
