// The plans for wide rows, which are solved as codes. As with every plan, neither
// workers nor clock have a say.

import { hash } from "../base/random.ts";
import { LEAST_CODE_DIMS, strideFor } from "../compute/codes/codes.ts";
import type { CodePlan, Round } from "../stages/wide/refine.ts";
import type { ReservoirPlan } from "../stages/wide/reservoir.ts";
import { LEVELS } from "./levels.ts";
import { budgetOf, type SummaryPlan } from "./plan.ts";
import type { Settings } from "./settings.ts";

const MIB = 2 ** 20;
/** Fewer rows are solved well and fast enough as they are. */
const LEAST_ROWS = 3_000;
const LEAST_ROWS_PER_CLUSTER = 4;
/** Fewer centers are started from the summary of all rows, in one group. */
const LEAST_GROUPED_K = 64;
const VICINITY = 32;
/** Up to this k, even a fast fit lets each row see every center. */
const MOST_UNSEEN_K = 128;
const FIRST_ROWS_PER_CLUSTER = 32;
/** A start from the summary is better than a smaller sample could tell. */
const LEAST_FIRST_ROWS = 16_384;
const GROWTH = 4;

/** What a sampled row takes besides its code: facts, weights and a shortlist. */
const SAMPLE_ROW_BYTES = 84;
/** Of a larger budget, the sample leaves a share to the summary and its blocks. */
const WHOLE_SAMPLE_BYTES = 256 * MIB;
const SAMPLE_SHARE = 0.5;
/** With so many rows to a cluster, twice as many gain too little for packing. */
const AMPLE_ROWS_PER_CLUSTER = 512;
/** A dozen summaries and blocks are under way at once, so each must be small. */
const LEAST_CELLS_PER_CLUSTER = 1.5;
const MOST_SUMMARY_BYTES = 32 * MIB;
const MOST_BLOCK_BYTES = 48 * MIB;

export interface WideIntakePlan {
  /** For rows past the budget. */
  readonly summary: SummaryPlan;
  readonly reservoir: ReservoirPlan;
}

/** Whether so many points are better refined as codes, whose centers are all free. */
export function suitsCodes(
  { k, effort, fixed }: Settings,
  count: number,
  dims: number,
): boolean {
  return dims >= LEAST_CODE_DIMS && k > 1 && !fixed &&
    count >= LEAST_ROWS_PER_CLUSTER * k &&
    count > Math.max(LEAST_ROWS, LEVELS[effort].mostSwapRows);
}

/** Whether JV(δ) may run group by group. The other cases compare starts on the summary. */
export function startsInGroups({ k, ks, penalty, init }: Settings): boolean {
  return k >= LEAST_GROUPED_K && !ks && !penalty && !init;
}

/** Null if a sample would be of no use. Scales are known too late to encode one. */
export function planWideIntake(
  settings: Settings,
  dims: number,
  usual: SummaryPlan,
  canReopen: boolean,
): WideIntakePlan | null {
  const { k, standardize, seed } = settings, budget = budgetOf(settings);
  const room = Math.max(
    Math.min(budget, WHOLE_SAMPLE_BYTES),
    SAMPLE_SHARE * budget,
  );
  const [capacity, packed] = [1, 0.5].map((bytes) =>
    Math.floor(room / (bytes * strideFor(dims) + SAMPLE_ROW_BYTES))
  );
  if (standardize || !suitsCodes(settings, capacity, dims)) return null;
  const cellLimit = Math.min(
    usual.cellLimit,
    Math.ceil(
      Math.max(LEAST_CELLS_PER_CLUSTER * k, MOST_SUMMARY_BYTES / 8 / dims),
    ),
  );
  const blockRows = Math.min(
    usual.blockRows,
    Math.max(2 * cellLimit, Math.ceil(MOST_BLOCK_BYTES / 4 / dims)),
  );
  return {
    summary: {
      ...usual,
      // Rows that are read again leave the summary little to do.
      usesCodes: !canReopen,
      cellLimit,
      blockRows,
      fanIn: Math.floor(blockRows / cellLimit),
    },
    reservoir: {
      capacity,
      packedCapacity: capacity < AMPLE_ROWS_PER_CLUSTER * k ? packed : null,
      seed: hash(seed, 6),
    },
  };
}

/** The sizes of the samples before all rows, each a few times the last. */
function sampleSizes(least: number, rows: number): number[] {
  const sizes: number[] = [];
  for (let size = rows / GROWTH; size >= least; size /= GROWTH) {
    sizes.unshift(Math.round(size));
  }
  return sizes;
}

/** `start` says where the first centers come from: groups, the summary, or an earlier model. */
export function planCodes(
  settings: Settings,
  rows: number,
  start: "groups" | "summary" | "model",
  isOnSphere: boolean,
): CodePlan {
  const { k, effort, seed } = settings,
    level = LEVELS[effort].codes;
  const { sweeps, tolerance } = level,
    relocations = start === "model" ? 0 : level.relocations;
  const rounds = (length: number, vicinity: number | null): Round[] =>
    Array.from({ length }, () => ({ vicinity, sweeps, relocations }));
  const least = Math.max(
    FIRST_ROWS_PER_CLUSTER * k,
    start === "groups" ? 0 : LEAST_FIRST_ROWS,
  );
  const grows = start === "summary" || (start === "groups" && level.scans > 0);
  const sizes = [...grows ? sampleSizes(least, rows) : [], null];
  const stages = sizes.map((size, i) => ({
    rows: size,
    lastGain: size === null ? level.lastScanGain : tolerance,
    rounds: [
      ...i === 0 && start === "groups"
        ? rounds(
          level.vicinityRounds,
          k > MOST_UNSEEN_K ? VICINITY : null,
        )
        : [],
      ...rounds(
        Math.max(
          Number(start !== "groups"),
          size === null ? level.scans : level.sampleScans,
        ),
        null,
      ),
    ],
  }));
  return { stages, tolerance, isOnSphere, seed: hash(seed, 7) };
}
