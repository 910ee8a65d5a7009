import { DualmeansError } from "../base/errors.ts";
import type { Sample } from "../base/types/chunk.ts";
import type { KScore } from "../base/types/model.ts";
import type { Points } from "../compute/kernels/core.generated.ts";
import { tally } from "../compute/nearest/tally.ts";
import { freeCells, totalScatter } from "../compute/points/cells.ts";
import { copyPoints } from "../compute/points/points.ts";
import {
  categoricalOf,
  matchCoordinates,
} from "../features/encodings/categories.ts";
import {
  centersInSpace,
  constrainsCenters,
  publishCenters,
} from "../features/space.ts";
import { proposeCandidates } from "../stages/candidates/candidates.ts";
import { suggestK } from "../stages/choose_k/suggest.ts";
import { sweepK } from "../stages/choose_k/sweep.ts";
import {
  type Choice,
  chooseCenters,
  clusterEachCell,
} from "../stages/primal_dual/choose.ts";
import { projectCells } from "../stages/project/project.ts";
import {
  type Refined,
  refineOnCells,
  refineOnRows,
  type Start,
} from "../stages/refine/refine.ts";
import type { Summarized } from "./first_pass.ts";
import { planCandidates, planPriceSteps, planSweep } from "./plan.ts";
import { isCoarse, planOnCells, planOnRows } from "./plan_refinement.ts";
import type { Run } from "./run.ts";
import type { Settings } from "./settings.ts";
import { refineWide } from "./solve_wide.ts";
import type { Centers, Solved } from "./solved.ts";

/** A warm start gives way to a fresh one only if that is this much cheaper. */
const WORTH_A_CHANGE = 0.99;

/** Builds candidates for the projected cells, and lets JV(δ) choose among them. */
export async function chooseStart(
  run: Run,
  clients: Points,
  settings: Settings,
): Promise<Choice> {
  const { crew } = run, { k, penalty } = settings;
  const isTrivial = clients.count <= (penalty === undefined ? k : 1);
  const candidates = await run.stage(
    "candidates",
    async () =>
      !isTrivial &&
      await crew.together(proposeCandidates, clients, planCandidates(settings)),
  );
  const goal = { k, penalty, priceSteps: planPriceSteps(settings) };
  const choice = await run.stage(
    "primalDual",
    async () =>
      candidates
        ? await crew.together(chooseCenters, clients, candidates, goal)
        : clusterEachCell(crew.local, clients),
  );
  if (penalty !== undefined && choice.facts.opened > k) {
    run.warn(
      `A penalty of ${penalty} opens more than the limit of ${k} clusters: ` +
        "raise the penalty, or raise the limit with k",
    );
  }
  return choice;
}

/** Scores every k that the distinct rows allow. */
async function scoreKs(
  run: Run,
  { cells, space }: Summarized,
  clients: Points,
  settings: Settings,
  { values, weights }: Sample,
): Promise<KScore[]> {
  const sample = copyPoints(
    run.crew.local.scope(),
    values,
    cells.dims,
    weights,
  );
  if (settings.k > cells.count) {
    run.warn(`Tried no k above ${cells.count}, the number of distinct rows`);
  }
  const plan = planSweep(settings, cells.count);
  const { crew } = run;
  const costAsPublished = async (centers: Points): Promise<number> => {
    publishCenters(crew.heap, centers, space);
    const totals = await crew.together(tally, cells, centers, false);
    const cost = totalScatter(crew.heap, totals);
    freeCells(crew.heap, totals);
    return cost;
  };
  return await run.stage("chooseK", async () => {
    const trials = await crew.together(sweepK, cells, clients, sample, plan);
    const scores: KScore[] = [];
    for (const { k, centers, silhouette, cost: atMeans } of trials) {
      const cost = constrainsCenters(space)
        ? await costAsPublished(centers)
        : atMeans;
      scores.push({ k, cost, silhouette });
    }
    return scores;
  });
}

function earlierCenters(
  { layout, space }: Summarized,
  { init }: Settings,
): Float64Array | null {
  if (!init) return null;
  const [had, has] = [init, layout].map(({ features }) =>
    JSON.stringify(
      features.map((
        { name, width, categories },
      ) => [name, categories ? "categorical" : width]),
    )
  );
  if (had === has) {
    const places = matchCoordinates(layout.features, init.features);
    // A category that is new since then had no share.
    const centers = init.centers.map((it) => places.map((at) => it[at] ?? 0));
    return centersInSpace(centers, space);
  }
  throw new DualmeansError(
    "INVALID_MODEL",
    `Cannot start from the model as its columns and widths are ${had}, not ` +
      `${has}: choose the model's columns, or fit without it`,
  );
}

/** Refines a start on the summary, and then on the rows if they were kept. */
export async function refineStart(
  run: Run,
  first: Summarized,
  start: Start,
  settings: Settings,
  earlier: Float64Array | null = null,
): Promise<Centers> {
  const { crew } = run, { k } = start, { cells, kept, rows } = first;
  const scatter = totalScatter(crew.heap, cells), forK = { ...settings, k };
  // Cells without scatter are the distinct rows, which are all there is to see.
  const seesRows = kept !== null && scatter > 0;
  const shape = { rows, cells: cells.count, dims: cells.dims, seesRows };
  const onCells = planOnCells(forK, shape);
  let best: Refined = await crew.together(refineOnCells, cells, start, onCells);
  const hiddenShare = scatter / best.cost;
  let origin: "summary" | "model" = "summary";
  let onRows = planOnRows(forK, shape, hiddenShare);
  // Shares are read as counts of a cluster's rows, so let the last rows settle.
  if (settings.effort !== "fast" && categoricalOf(first.layout).length > 0) {
    onRows = { ...onRows, tolerance: 0 };
  }
  if (earlier?.length === k * cells.dims) {
    // Swaps would trade yesterday's clusters for ones that are barely better.
    const steady = { ...onCells, swaps: null };
    const warm = await crew.together(refineOnCells, cells, {
      centers: earlier,
      k,
    }, steady);
    if (best.cost >= WORTH_A_CHANGE * warm.cost) {
      best = warm;
      origin = "model";
      onRows = { ...onRows, swaps: null };
    }
  }
  const wide = isCoarse(hiddenShare) &&
    await refineWide(run, first, best.centers, origin);
  if (wide) return wide;
  if (seesRows) await crew.together(refineOnRows, kept, best, onRows);
  return { centers: best.centers, isConstrained: false, shares: null };
}

/** From a summary to refined centers. `sample` is needed to choose among ks. */
export async function solve(
  run: Run,
  first: Summarized,
  sample: Sample | null,
): Promise<Solved> {
  const given = first.settings;
  const earlier = earlierCenters(first, given);
  const clients = await run.stage(
    "project",
    () => run.crew.together(projectCells, first.cells, first.plan.projection),
  );
  const kScores = given.ks && sample &&
    await scoreKs(run, first, clients, given, sample);

  const settings = { ...given, k: kScores ? suggestK(kScores) : given.k };
  const choice = await chooseStart(run, clients, settings);
  const refined = await run.stage(
    "refine",
    () => refineStart(run, first, choice, settings, earlier),
  );
  const k = settings.penalty === undefined ? settings.k : choice.k;
  return { ...refined, k, earlier, primalDual: choice.facts, kScores };
}
