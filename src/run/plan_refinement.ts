// How much to refine. As with every plan, neither workers nor clock have a say.
import { hash } from "../base/random.ts";
import type { BatchPlan } from "../stages/refine/batches.ts";
import type { RefinePlan } from "../stages/refine/refine.ts";
import { type RestartPlan, restartWork } from "../stages/refine/restarts.ts";
import { type SwapPlan, sweepWork } from "../stages/refine/swaps.ts";
import { LEVELS } from "./levels.ts";
import { levelOf, type Settings } from "./settings.ts";

/** A summary is coarse if more than this share of the cost lies within its cells. */
const MOST_HIDDEN_SHARE = 0.5;
/** A round of swaps sweeps about this often before its first trial. */
const SWEEPS_TO_SETTLE = 3;
/** Reading and summarizing a row take about as long as comparing it with this many centers. */
const READING_IN_CENTERS = 200;
/** Fewer restarts would seldom find what the swaps have missed. */
const LEAST_RESTARTS = 8;
const LEAST_RESTARTS_PER_CLUSTER = 4;
/** Of the rows up to which swaps run on rows. */
const RESTARTED_SHARE = 1 / 3;
const BATCH_ROWS_PER_CLUSTER = 8;
const LEAST_BATCH_ROWS = 2_048;
/** With fewer batches to a pass, steps on all rows do better. */
const LEAST_BATCHES = 32;
/** A pass stops here: by then each center has seen a thousand rows. */
const MOST_BATCHES = 128;

/** What there is to refine on. */
export interface Shape {
  readonly rows: number;
  readonly cells: number;
  readonly dims: number;
  /** Whether the rows are at hand, and hold more than the cells do. */
  readonly seesRows: boolean;
}

function isSmall({ effort }: Settings, { rows }: Shape): boolean {
  return rows <= LEVELS[effort].mostSwapRows;
}

/** Swaps happen once: on the rows if they are few and at hand, else on the cells. */
function swapsOnRows(settings: Settings, shape: Shape): boolean {
  return shape.seesRows && isSmall(settings, shape);
}

function planSwaps(
  settings: Settings,
  shape: Shape,
  points: number,
): SwapPlan | null {
  const { k, seed } = settings,
    { rows, dims } = shape,
    level = levelOf(settings);
  if (level.swapRounds === 0) return null;
  const least = isSmall(settings, shape)
    ? level.rowSwapWork
    : level.cellSwapWork;
  const work = Math.min(
    level.mostSwapWork,
    least + level.swapWorkPerTerm * rows * dims * (k + READING_IN_CENTERS),
  );
  const affordable = work / (SWEEPS_TO_SETTLE * sweepWork(points, k, dims));
  return {
    rounds: Math.min(level.swapRounds, Math.ceil(affordable)),
    trials: level.swapTrials,
    work,
    heat: 0.05,
    seed: hash(seed, 3),
  };
}

function planRestarts(
  settings: Settings,
  { rows, cells, dims, seesRows }: Shape,
): RestartPlan | undefined {
  const { k, seed, share = 1 } = settings, level = levelOf(settings);
  const points = seesRows ? rows : cells, work = share * level.restartWork;
  const least = Math.max(LEAST_RESTARTS, LEAST_RESTARTS_PER_CLUSTER * k);
  const isWorthIt = rows <= RESTARTED_SHARE * level.mostSwapRows &&
    work >= least * restartWork(points, k, dims);
  const plan = { tries: level.restarts * k, work, seed: hash(seed, 10) };
  return isWorthIt ? plan : undefined;
}

function planBatches(
  { k, effort, seed }: Settings,
  rows: number,
): BatchPlan | undefined {
  const batchRows = Math.max(LEAST_BATCH_ROWS, BATCH_ROWS_PER_CLUSTER * k);
  const stride = Math.floor(rows / batchRows);
  if (stride < LEAST_BATCHES) return undefined;
  const steps = LEVELS[effort].batchPasses * Math.min(MOST_BATCHES, stride);
  return { stride, steps, seed: hash(seed, 5) };
}

export function planOnCells(settings: Settings, shape: Shape): RefinePlan {
  const { scans, sweeps, tolerance } = LEVELS[settings.effort].descent;
  return {
    scans,
    sweeps,
    tolerance: isSmall(settings, shape) ? 0 : tolerance,
    swaps: swapsOnRows(settings, shape)
      ? null
      : planSwaps(settings, shape, shape.cells),
    restarts: planRestarts(settings, shape),
  };
}

/** `hiddenShare` is the cells' scatter over the cost that was reached on them. */
export function isCoarse(hiddenShare: number): boolean {
  return hiddenShare > MOST_HIDDEN_SHARE;
}

export function planOnRows(
  settings: Settings,
  shape: Shape,
  hiddenShare: number,
): RefinePlan {
  const level = LEVELS[settings.effort];
  if (swapsOnRows(settings, shape)) {
    return {
      ...level.descent,
      tolerance: 0,
      swaps: planSwaps(settings, shape, shape.rows),
      restarts: planRestarts(settings, shape),
    };
  }
  if (!isCoarse(hiddenShare)) {
    return { ...level.descent, swaps: null };
  }
  const batches = planBatches(settings, shape.rows), { longDescent } = level;
  const scans = batches ? level.scansAfterBatches : longDescent.scans;
  return { ...longDescent, scans, batches, swaps: null };
}
