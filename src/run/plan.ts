// Every size and amount of work, from the options and the shape of the data.
// Nothing here may depend on the workers or the clock, or results would too.
import type { CandidatePlan } from "../candidates/candidates.ts";
import type { SweepPlan } from "../choose_k/sweep.ts";
import type { Settings } from "../options.ts";
import { projectedDims } from "../project/project.ts";
import { hash } from "../random.ts";
import type { BatchPlan } from "../refine/batches.ts";
import { shortlistLength } from "../refine/descend.ts";
import type { RefinePlan } from "../refine/refine.ts";
import type { SwapPlan } from "../refine/swaps.ts";
import type { Reduction } from "../summarize/cells.ts";
import { LEVELS } from "./levels.ts";

const MIB = 2 ** 20;
/** The rest of a heap's 4 GiB is left for the summary and the solver. */
const MOST_MEMORY = 2560 * MIB;
/** A smaller budget keeps fewer rows, but does not coarsen the summary. */
const LEAST_SUMMARY_MEMORY = 64 * MIB;
const LEAST_CELLS = 1_000;
const USUAL_BLOCK_ROWS = 65_536;
/** Above this a summary hides most of the cost, so the work goes to the rows. */
const MOST_LOW_DIMS = 32;
const BATCH_ROWS_PER_CLUSTER = 8;
const LEAST_BATCH_ROWS = 2_048;
/** With fewer batches to a pass, steps on all rows do better. */
const LEAST_BATCHES = 32;
/** A pass stops here: by then each center has seen a thousand rows. */
const MOST_BATCHES = 128;

/** How a stream is cut up and summarized. */
export interface SummaryPlan extends Reduction {
  readonly blockRows: number;
  /** Summaries merged at once, which together are about one block. */
  readonly fanIn: number;
}

export function planSummary(
  { k, effort, memory, seed, standardize = false }: Settings,
  dims: number,
): SummaryPlan {
  const budget = Math.max(LEAST_SUMMARY_MEMORY, Math.min(MOST_MEMORY, memory));
  const pointsInBudget = Math.floor(budget / (8 * dims));
  const wanted = Math.max(LEAST_CELLS, LEVELS[effort].cellsPerCluster * k);
  const affordable = Math.min(USUAL_BLOCK_ROWS, pointsInBudget / 8);
  const cellLimit = Math.ceil(Math.min(wanted, Math.max(3 * k, affordable)));
  const blockRows = Math.ceil(Math.max(
    2 * cellLimit,
    Math.min(Math.max(USUAL_BLOCK_ROWS, 8 * cellLimit), pointsInBudget / 4),
  ));
  return {
    cellLimit,
    projection: { dims: projectedDims(k), seed: hash(seed, 1) },
    standardizes: standardize,
    blockRows,
    fanIn: Math.floor(blockRows / cellLimit),
  };
}

/** The rows that fit the budget, with what refinement keeps for each. */
export function rowsInBudget(
  { memory }: Settings,
  dims: number,
  rowBytes: number,
): number {
  const refinementBytes = 8 * shortlistLength(dims) + 16;
  return Math.floor(
    Math.min(MOST_MEMORY, memory) / (rowBytes + refinementBytes),
  );
}

/** Whether the job so far outlasts the start of a worker. */
export function deservesWorkers(
  { k, effort, certify }: Settings,
  rows: number,
  dims: number,
): boolean {
  return effort === "best" || (certify && rows > 200) ||
    rows * (dims + 8) * (k + 40) > 2e7;
}

export function planCandidates(
  { k, penalty, effort, seed }: Settings,
): CandidatePlan {
  const { seedsPerCluster } = LEVELS[effort];
  return { k, penalty, seedsPerCluster, seed: hash(seed, 2) };
}

export function planPriceSteps({ effort }: Settings): number {
  return LEVELS[effort].priceSteps;
}

function planSwaps(
  { k, effort, seed }: Settings,
  rows: number,
  dims: number,
): SwapPlan | null {
  const level = LEVELS[effort];
  if (level.swapRounds === 0) return null;
  const least = rows <= level.mostSwapRows
    ? level.rowSwapWork
    : level.cellSwapWork;
  const work = least + level.swapWorkPerTerm * rows * k * dims;
  return {
    rounds: level.swapRounds,
    trials: level.swapTrials,
    work: Math.min(level.mostSwapWork, work),
    heat: 0.05,
    seed: hash(seed, 3),
  };
}

function planBatches(
  { k, effort, seed }: Settings,
  rows: number,
  dims: number,
): BatchPlan | undefined {
  const batchRows = Math.max(LEAST_BATCH_ROWS, BATCH_ROWS_PER_CLUSTER * k);
  const stride = Math.floor(rows / batchRows);
  if (dims <= MOST_LOW_DIMS || stride < LEAST_BATCHES) return undefined;
  const steps = Math.ceil(
    LEVELS[effort].batchPasses * Math.min(MOST_BATCHES, stride),
  );
  return { stride, steps, seed: hash(seed, 5) };
}

/** Swaps happen once: on the rows if they are few and at hand, else on the cells. */
export function planRefinement(
  settings: Settings,
  rows: number,
  dims: number,
  seesRows: boolean,
): { onCells: RefinePlan; onRows: RefinePlan } {
  const level = LEVELS[settings.effort], { scans, sweeps } = level;
  const isSmall = rows <= level.mostSwapRows;
  // In high dimension the gains of sweeps fade slowly, so small ones add up.
  const tolerance = isSmall
    ? 0
    : level.tolerance / (dims > MOST_LOW_DIMS ? 3 : 1);
  const descent = { scans, sweeps, tolerance, swaps: null };
  const search = { ...descent, swaps: planSwaps(settings, rows, dims) };
  if (isSmall && seesRows) return { onCells: descent, onRows: search };
  const batches = planBatches(settings, rows, dims);
  const rowScans = batches ? level.scansAfterBatches : scans;
  return { onCells: search, onRows: { ...descent, batches, scans: rowScans } };
}

/** A brief solve for each k that the distinct rows allow. */
export function planSweep(settings: Settings, cells: number): SweepPlan {
  const ks = new Set(settings.ks?.map((k) => Math.min(k, cells)));
  const thoroughness = settings.effort === "best" ? 20 : 1;
  return {
    ks: [...ks].sort((a, b) => b - a),
    candidates: planCandidates(settings),
    priceSteps: 2,
    refinement: {
      scans: 1,
      sweeps: 20,
      tolerance: 1e-4,
      swaps: {
        rounds: 1,
        trials: 2 * thoroughness,
        work: 1e5 * settings.k * thoroughness,

        heat: 0,
        seed: hash(settings.seed, 3),
      },
    },
  };
}

/** The rows to sample for a silhouette or a picture. */
export function planSampleRows({ k }: Settings): number {
  return Math.min(5_000, Math.max(2_000, 20 * k));
}

/** The most passes over all rows after the solve; the last only measures. */
export function planPasses({ effort }: Settings): number {
  return LEVELS[effort].passes;
}
