import type { FixedSource } from "../base/types/fixed.ts";
import type { Effort } from "../base/types/model.ts";
import type { FitOptions } from "../base/types/options.ts";
import type { Missing } from "../base/types/space.ts";
import { type Level, LEVELS } from "./levels.ts";

/**
 * Options after checking, with the defaults filled in. Those that stored
 * summaries may supply, `metric` and `standardize`, stay open.
 */
export interface Settings extends FitOptions {
  /** The most clusters that the run may end with. */
  readonly k: number;
  /** The values to choose from, if `k` was a list. */
  readonly ks: readonly number[] | null;
  /** Whether the seed was given, as opposed to the default. */
  readonly hasOwnSeed: boolean;
  readonly missing: Missing;
  readonly seed: number;
  readonly effort: Effort;
  readonly memory: number;
  /** How to read `fixed`. */
  readonly fixedSource?: FixedSource;
  /** Whether k is left to `init`, so that each of its groups keeps its own. */
  readonly keepsK?: boolean;
  /** Whether k is left to `maxSize`. It is then a guess until the rows are read. */
  readonly findsK?: boolean;
  /** Whether the rows are one group of a source that was checked as a whole. */
  readonly isGroup?: boolean;
  /**
   * For a small group, its share of the work that a fit gets however few its
   * rows. That work goes unnoticed once, but not once for each of thousands.
   */
  readonly share?: number;
}

export function hasSizeLimits({ minSize, maxSize }: FitOptions): boolean {
  return minSize !== undefined || maxSize !== undefined;
}

/** What the effort allows. A small group starts roughly, as swaps see all its rows. */
export function levelOf({ effort, share }: Settings): Level {
  const level = LEVELS[effort];
  return share === undefined ? level : {
    ...level,
    cellsPerCluster: 4,
    priceSteps: 2,
    swapRounds: Math.ceil(share * level.swapRounds),
    rowSwapWork: share * level.rowSwapWork,
  };
}
