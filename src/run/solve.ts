import { DualmeansError } from "../base/errors.ts";
import type { Sample } from "../base/types/chunk.ts";
import type { KScore } from "../base/types/model.ts";
import { Points } from "../compute/kernels/core.generated.ts";
import { tally } from "../compute/nearest/tally.ts";
import {
  freeCells,
  rowsAsCells,
  totalScatter,
} from "../compute/points/cells.ts";
import {
  copyPoints,
  joinPoints,
  slicePoints,
} from "../compute/points/points.ts";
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
import { chooseAtPenalty } from "../stages/choose_k/penalty.ts";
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
import {
  planBriefRefinement,
  planCandidates,
  planPriceSteps,
  planSweep,
} from "./plan.ts";
import { isCoarse, planOnCells, planOnRows } from "./plan_refinement.ts";
import type { Run } from "./run.ts";
import type { Settings } from "./settings.ts";
import { solveOnLine, warnOfFewRows, warnOfPenalty } from "./solve_line.ts";
import { refineWide } from "./solve_wide.ts";
import type { Centers, Solved } from "./solved.ts";
import { type Projected, sweepAroundFixed } from "./sweep_fixed.ts";

/** A warm start gives way to a fresh one only if that is this much cheaper. */
const WORTH_A_CHANGE = 0.99;

/** Builds candidates for the projected cells, and lets JV(δ) choose among them. */
export async function chooseStart(
  run: Run,
  first: Summarized,
  { clients, fixed }: Projected,
  settings: Settings,
): Promise<Choice> {
  const { crew } = run, { k, penalty } = settings;
  const isTrivial = !fixed && clients.count <= (penalty === undefined ? k : 1);
  const candidates = await run.stage(
    "candidates",
    async () =>
      !isTrivial &&
      await crew.together(proposeCandidates, clients, planCandidates(settings)),
  );
  return await run.stage("primalDual", async () => {
    if (!candidates) return clusterEachCell(crew.local, clients);
    if (penalty === undefined) {
      const goal = { k, priceSteps: planPriceSteps(settings), fixed };
      return await crew.together(chooseCenters, clients, candidates, goal);
    }
    const brief = planBriefRefinement(settings);
    const refinement = { ...brief, fixed: first.fixed?.points };
    const goal = { k, penalty, fixed, refinement };
    const choice = await crew
      .together(chooseAtPenalty, first.cells, clients, candidates, goal);
    if (choice.isCapped) warnOfPenalty(run, penalty, k);
    return choice;
  });
}

/** Scores every k that the distinct rows allow. */
async function scoreKs(
  run: Run,
  { cells, space, settings, fixed }: Summarized,
  projected: Projected,
  sample: Points,
): Promise<KScore[]> {
  const most = cells.count + (fixed?.points.count ?? 0);
  if (settings.k > most) warnOfFewRows(run, most);
  const usual = planSweep(settings, most);
  const refinement = { ...usual.refinement, fixed: fixed?.points };
  const plan = { ...usual, refinement };
  const { crew } = run;
  const costAsPublished = async (centers: Points): Promise<number> => {
    publishCenters(crew.heap, centers, space);
    const totals = await crew.together(tally, cells, centers, false);
    const cost = totalScatter(crew.heap, totals);
    freeCells(crew.heap, totals);
    return cost;
  };
  return await run.stage("chooseK", async () => {
    const trials = fixed
      ? await sweepAroundFixed(crew, cells, projected, sample, plan)
      : await crew.together(sweepK, cells, projected.clients, sample, plan);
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
    `The starting model has the columns and widths ${had}, but the ` +
      `rows have ${has}. Choose the model's columns, or fit without it.`,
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
  const fixed = first.fixed?.points;
  const onCells = { ...planOnCells(forK, shape), fixed };
  let best: Refined = await crew.together(refineOnCells, cells, start, onCells);
  const hiddenShare = scatter / best.cost;
  let origin: "summary" | "model" = "summary";
  let onRows = { ...planOnRows(forK, shape, hiddenShare), fixed };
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

/** The cells and the fixed centers in the working space, under one map. */
async function projectAll(
  { crew }: Run,
  { cells, plan, fixed }: Summarized,
): Promise<Projected> {
  const { projection } = plan;
  if (!fixed) {
    return { clients: await crew.together(projectCells, cells, projection) };
  }
  const scope = crew.local.scope(), { count } = cells;
  const joined = rowsAsCells(joinPoints(scope, cells, fixed.points));
  const both = await crew.together(projectCells, joined, projection);
  return {
    clients: scope.struct(Points, { ...both, count, weights: cells.weights }),
    fixed: scope.struct(Points, slicePoints(both, count, both.count - count)),
  };
}

/** From a summary to refined centers. `drawn` is needed to choose among ks. */
export async function solve(
  run: Run,
  first: Summarized,
  drawn: Sample | null,
): Promise<Solved> {
  const given = first.settings, { dims } = first.cells;
  const sample = given.ks && drawn
    ? copyPoints(run.crew.local.scope(), drawn.values, dims, drawn.weights)
    : undefined;
  if (dims === 1 && !given.init && !first.fixed) {
    return await solveOnLine(run, first, sample);
  }
  const earlier = earlierCenters(first, given);
  const projected = await run.stage(
    "project",
    () => projectAll(run, first),
  );
  const kScores = sample ? await scoreKs(run, first, projected, sample) : null;

  const settings = { ...given, k: kScores ? suggestK(kScores) : given.k };
  const choice = await chooseStart(run, first, projected, settings);
  const refined = await run.stage(
    "refine",
    () => refineStart(run, first, choice, settings, earlier),
  );
  const k = settings.penalty === undefined ? settings.k : choice.k;
  return { ...refined, k, earlier, primalDual: choice.facts, kScores };
}
