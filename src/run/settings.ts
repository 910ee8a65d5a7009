import type { Effort } from "../base/types/model.ts";
import type { FitOptions } from "../base/types/options.ts";
import type { Missing } from "../base/types/space.ts";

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
}
