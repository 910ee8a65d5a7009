import type { Points } from "../compute/kernels/core.generated.ts";
import type { Cells } from "../compute/points/cells.ts";
import type { Crew } from "../compute/threads/crew.ts";
import { proposeCandidates } from "../stages/candidates/candidates.ts";
import { meanSilhouettes } from "../stages/choose_k/silhouette.ts";
import type { SweepPlan, Trial } from "../stages/choose_k/sweep.ts";
import { chooseCenters } from "../stages/primal_dual/choose.ts";
import { type Refined, refineOnCells } from "../stages/refine/refine.ts";

/** The summary in the working space, and any fixed centers under the same map. */
export interface Projected {
  readonly clients: Points;
  readonly fixed?: Points;
}

/** As `sweepK`, around the fixed centers of the plan's refinement. */
export async function sweepAroundFixed(
  crew: Crew,
  cells: Cells,
  { clients, fixed }: Projected,
  sample: Points,
  { candidates: proposal, priceSteps, refinement, ...plan }: SweepPlan,
): Promise<Trial[]> {
  const candidates = await crew.together(proposeCandidates, clients, proposal);
  const ks = plan.ks.toReversed(), found: Refined[] = [];
  for (const k of ks) {
    const goal = { k, priceSteps, fixed };
    const start = await crew.together(chooseCenters, clients, candidates, goal);
    found.push(await crew.together(refineOnCells, cells, start, refinement));
  }
  const centerSets = found.map(({ centers }) => centers);
  return meanSilhouettes(crew.local, sample, centerSets)
    .map((silhouette, i) => ({ k: ks[i], ...found[i], silhouette }));
}
