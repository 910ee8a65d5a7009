// Every size and amount of work, from the options and the shape of the data.
// Nothing here may depend on the workers or the clock, or results would too.
import { hash } from "../base/random.ts";
import { LEAST_CODE_DIMS } from "../compute/codes/codes.ts";
import type { CandidatePlan } from "../stages/candidates/candidates.ts";
import type { SweepPlan } from "../stages/choose_k/sweep.ts";
import { projectedDims } from "../stages/project/project.ts";
import { shortlistLength } from "../stages/refine/descend.ts";
import type { RefinePlan } from "../stages/refine/refine.ts";
import type { Reduction } from "../stages/summarize/reduce.ts";
import { LEVELS } from "./levels.ts";
import { levelOf, type Settings } from "./settings.ts";

const MIB = 2 ** 20;
/** The rest of a heap's 4 GiB is left for the summary and the solver. */
const MOST_MEMORY = 2560 * MIB;
/** A smaller budget keeps fewer rows, but does not coarsen the summary. */
const LEAST_SUMMARY_MEMORY = 64 * MIB;
const LEAST_CELLS = 1_000;
const USUAL_BLOCK_ROWS = 65_536;

/** How a stream is cut up and summarized. */
export interface SummaryPlan extends Reduction {
  readonly blockRows: number;
  /** Summaries merged at once, which together are about one block. */
  readonly fanIn: number;
}

export function planSummary(settings: Settings, dims: number): SummaryPlan {
  const { k, memory, seed, standardize = false, share = 1 } = settings;
  const budget = Math.max(LEAST_SUMMARY_MEMORY, Math.min(MOST_MEMORY, memory));
  const pointsInBudget = Math.floor(budget / (8 * dims));
  const wanted = Math.max(
    share * LEAST_CELLS,
    levelOf(settings).cellsPerCluster * k,
  );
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
    usesCodes: dims >= LEAST_CODE_DIMS && k > 1,
    blockRows,
    fanIn: Math.floor(blockRows / cellLimit),
  };
}

/** The bytes that rows may take. */
export function budgetOf({ memory }: Settings): number {
  return Math.min(MOST_MEMORY, memory);
}

/** The rows that fit the budget, with what refinement keeps for each. */
export function rowsInBudget(
  settings: Settings,
  dims: number,
  rowBytes: number,
): number {
  const refinementBytes = 8 * shortlistLength(dims) + 16;
  return Math.floor(
    budgetOf(settings) / (rowBytes + refinementBytes),
  );
}

/** Whether the job so far, a third of a second or more, repays the start of workers. */
export function deservesWorkers(
  { k, ks, effort, certify }: Settings,
  rows: number,
  dims: number,
): boolean {
  const fits = 1 + (ks?.length ?? 0) / 4;
  return effort === "best" || (certify && rows > 200) ||
    fits * rows * (dims + 8) * (k + 40) > 3e8;
}

export function planCandidates(
  { k, penalty, effort, seed, share }: Settings,
): CandidatePlan {
  const { seedsPerCluster } = LEVELS[effort];
  return { k, penalty, seedsPerCluster, seed: hash(seed, 2), share };
}

export function planPriceSteps(settings: Settings): number {
  return levelOf(settings).priceSteps;
}

/** Enough refinement to compare one k with another. */
export function planBriefRefinement({ k, effort, seed }: Settings): RefinePlan {
  const thoroughness = effort === "best" ? 20 : 1;
  return {
    scans: 1,
    sweeps: 20,
    tolerance: 1e-4,
    swaps: {
      rounds: 1,
      trials: 2 * thoroughness,
      work: 1e5 * k * thoroughness,
      heat: 0,
      seed: hash(seed, 3),
    },
  };
}

/** A brief solve for each k that the distinct rows allow. */
export function planSweep(settings: Settings, cells: number): SweepPlan {
  const ks = new Set(settings.ks?.map((k) => Math.min(k, cells)));
  return {
    ks: [...ks].sort((a, b) => b - a),
    candidates: planCandidates(settings),
    priceSteps: 2,
    refinement: planBriefRefinement(settings),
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
