// The work that a fit spends under limits on sizes. It is counted in rough
// nanoseconds, and never timed.

import { hash } from "../base/random.ts";
import type { Effort } from "../base/types/model.ts";
import type { SizesPlan } from "../stages/sizes/sizes.ts";
import { type Limits, transportBytes } from "../stages/sizes/transport.ts";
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
/** With more rows, a descent takes longer than the search on cells. */
const MANY_ROWS = 50_000;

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

export function planSizes(
  settings: Settings,
  limits: Limits,
  { rows, hasCells, radius }: { rows: number; hasCells: boolean; radius: number },
): SizesPlan {
  const { seed, init, share = 1 } = settings, level = LEVELS[settings.effort];
  // A warm start keeps its clusters.
  const search = init ? 0 : level.search;
  const work = search * share * Math.min(1e9, 6e7 + 1.2e4 * rows);
  const steps = Math.ceil(level.steps * Math.max(1, Math.min(4, 4 * MANY_ROWS / rows)));
  const brief = { steps: 60, tolerance: 1e-4, slack: 0.01, radius };
  const trials = 30 * search;
  return {
    limits,
    onCells: { descent: brief, trials, work, seed: hash(seed, 20) },
    onRows: {
      descent: { ...brief, steps, tolerance: 2e-5, slack: 0.002 },
      trials: hasCells && rows > MANY_ROWS ? 0 : trials,
      work: hasCells ? work / 4 : work,
      seed: hash(seed, 21),
    },
    polish: {
      steps: rows > MANY_ROWS ? level.steps / 10 : 5 * level.steps,
      tolerance: rows > MANY_ROWS ? 1e-5 : 1e-12,
      slack: 0,
      radius,
    },
    packingWork: Math.max(1, level.search / 4) * (3e7 + 1e6 * settings.k),
  };
}
