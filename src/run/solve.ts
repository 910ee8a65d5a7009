import type { Points } from "../kernels/core.generated.ts";
import type { Settings } from "../options.ts";
import type { Choice } from "../primal_dual/choose.ts";
import { totalScatter } from "../summarize/cells.ts";
import type { FirstPass } from "./first_pass.ts";
import { planCandidates, planPriceSteps, planRefinement } from "./plan.ts";
import type { Run } from "./run.ts";

/** With no more cells than k, each is a distinct row and a cluster of its own. */
function clusterEachCell(run: Run, clients: Points): Choice {
  const { count, dims } = clients;
  const labels = run.crew.local.scope().i32(count);
  run.crew.heap.i32(labels, count).forEach((_, i, all) => all[i] = i);
  const sizes = { dims, cells: count, candidates: count, opened: count };
  return { labels, facts: { ...sizes, steps: 0, price: 0, cost: 0, dual: 0 } };
}

/** Projects the summary, builds candidates, and lets JV(δ) choose k of them. */
export async function chooseStart(
  run: Run,
  { cells, projection }: FirstPass,
  settings: Settings,
): Promise<Choice> {
  const { crew } = run, { k } = settings;
  const clients = await run.stage(
    "project",
    () => crew.together("projectCells", cells, projection),
  );
  const candidates = await run.stage(
    "candidates",
    async () =>
      cells.count > k &&
      await crew.together("buildCandidates", clients, planCandidates(settings)),
  );
  const steps = planPriceSteps(settings);
  return run.stage(
    "primalDual",
    async () =>
      candidates
        ? await crew.together("chooseCenters", clients, candidates, k, steps)
        : clusterEachCell(run, clients),
  );
}

/** Refines the chosen clusters on the summary, and on the rows if they were kept. */
export function refineStart(
  run: Run,
  { cells, kept, rows }: FirstPass,
  { labels }: Pick<Choice, "labels">,
  settings: Settings,
): Promise<Points> {
  // Cells without scatter are the distinct rows, which are all there is to see.
  const moreToSee = totalScatter(run.crew.heap, cells) > 0 ? kept : null;
  return run.stage("refine", () =>
    run.crew.together(
      "refineCenters",
      cells,
      labels,
      Math.min(settings.k, cells.count),
      moreToSee,
      planRefinement(settings, rows, cells.dims),
    ));
}
