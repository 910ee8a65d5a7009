// The work that a fit spends under limits on sizes. It is counted in rough
// nanoseconds, and never timed.

import { hash } from "../base/random.ts";
import type { Effort } from "../base/types/model.ts";
import type { Limits } from "../stages/sizes/limits.ts";
import type { SizesPlan } from "../stages/sizes/sizes.ts";
import { transportBytes } from "../stages/sizes/transport.ts";
import { budgetOf } from "./plan.ts";
import type { Settings } from "./settings.ts";

const LEVELS: Readonly<Record<Effort, { search: number; steps: number }>> = {
  fast: { search: 0, steps: 6 },
  default: { search: 1, steps: 20 },
  best: { search: 20, steps: 100 },
};
/** The lists may take this much beside the rows, within a heap's 4 GiB. */
const MOST_LIST_BYTES = 1280 * 2 ** 20;
const MOST_SAMPLE_ROWS = 200_000;
const MOST_SAMPLE_VALUES = 2 ** 23;
/** In rows · (dims + 8). From here on, one descent on the rows is all there is time for. */
const LARGE_SIZE = 1e6;
/** With more rows, trials are better spent on their cells. */
const MOST_TRIAL_ROWS = 6_000;
/** In more dimensions, cells hide enough of the cost to need several starts. */
const MOST_CELL_DIMS = 4;
/** In rows · k: up to here, one start is all there is time for. */
const START_SIZE = 3e5;
/** Limits that are this close, as a share of the mean size, undo most free swaps. */
const TIGHT = 0.5;
const ROUGH_START_SHARE = 0.2;
/** Small inputs get further steps, but no more work than this for each usual one. */
const STEP_WORK = 5e7;
/** In k · dims. From here on, new lists take several times as long as a step. */
const DEAR_SCAN = 50_000;

/** Whether there is room to give every one of these rows a list. */
export function listsFit(
  settings: Settings,
  rows: number,
  dims: number,
): boolean {
  return transportBytes(rows, dims) <=
    Math.min(MOST_LIST_BYTES, budgetOf(settings));
}

/** The rows on which prices are set, if not all fit. */
export function planPriceSample(dims: number): number {
  return Math.min(MOST_SAMPLE_ROWS, Math.ceil(MOST_SAMPLE_VALUES / dims));
}

/** Few clusters need few cells, which leaves time for more trials. */
export function planSearchCells({ k }: Settings, rows: number): number {
  return Math.ceil(Math.max(25 * k, rows / 12));
}

/** The settings of the fit without limits, which only has to give a start. */
export function planStart(
  settings: Settings,
  { least, most }: Limits,
  { rows, total }: { rows: number; total: number },
): Settings {
  const isRough = rows <= MOST_TRIAL_ROWS && settings.effort === "default" &&
    most - least <= TIGHT * total / settings.k;
  return isRough ? { share: ROUGH_START_SHARE, ...settings } : settings;
}

/** What the limits are met on. */
export interface SizesShape {
  readonly rows: number;
  readonly dims: number;
  readonly hasCells: boolean;
  readonly radius: number;
}

export function planSizes(
  settings: Settings,
  limits: Limits,
  { rows, dims, hasCells, radius }: SizesShape,
): SizesPlan {
  const { k, seed, init, share = 1 } = settings,
    level = LEVELS[settings.effort];
  // A warm start keeps its clusters.
  const search = init ? 0 : level.search, trials = 30 * search;
  const work = search * share * Math.min(5e8, 1.5e7 + k * (1.2e6 + 200 * rows));
  const size = rows * (dims + 8), isLarge = size > LARGE_SIZE;
  const steps = level.steps * Math.max(1, Math.min(4, 4 * LARGE_SIZE / size));
  const patience = isLarge && k * dims > DEAR_SCAN ? 2 : 1;
  const limit = isLarge ? Infinity : level.steps * STEP_WORK;
  const brief = {
    steps: 60,
    work: limit,
    tolerance: 1e-4,
    slack: 0.01,
    patience: 2,
    radius,
  };
  const isMisjudged = search > 0 && !isLarge && dims > MOST_CELL_DIMS;
  const starts = isMisjudged
    ? Math.min(5, Math.ceil(rows * k / START_SIZE) ** 2)
    : 1;
  return {
    limits,
    starts,
    startsGreedily: k * dims > DEAR_SCAN,
    onCells: {
      descent: brief,
      trials,
      work,
      seed: hash(seed, 20),
    },
    onRows: {
      descent: {
        steps,
        work: limit,
        tolerance: 2e-5,
        slack: 0.002,
        patience,
        radius,
      },
      trials: isLarge || (hasCells && rows > MOST_TRIAL_ROWS) ? 0 : trials,
      work: hasCells ? work / 4 : work,
      seed: hash(seed, 21),
    },
    polish: {
      steps: isLarge ? level.steps / 10 : 5 * level.steps,
      tolerance: isLarge ? 1e-5 : 1e-12,
      work: limit / 2,
      slack: 0,
      patience: isLarge ? Infinity : 1,
      radius,
    },
    packingWork: Math.max(1, level.search / 4) *
      (1e8 + 2e4 * Math.min(rows, 30 * k)),
  };
}
