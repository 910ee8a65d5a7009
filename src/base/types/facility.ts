import type { Pool } from "./options.ts";

/** Options of `locateFacilities`. */
export interface FacilityOptions {
  /** λ, the price of opening one center. */
  readonly price: number;
  /** One positive weight per row. Default: 1 each. */
  readonly weights?: ArrayLike<number>;
  /** The pruning radius: above 2, or `Infinity` for Jain–Vazirani. Default: 2.17765. */
  readonly delta?: number;
  /**
   * Where centers may open: at the centroids of all multisets of up to so many
   * rows, or at the listed points. Default: `{ multisets: 1 }`, the rows.
   */
  readonly candidates?:
    | { readonly multisets: number }
    | readonly ArrayLike<number>[];
  /** Workers to start; 0 stays in-thread. Default: one per core, unless the job is small. */
  readonly workers?: number;
  /** A pool from `createPool` to run on, instead of starting workers. */
  readonly pool?: Pool;
  /** Stops the run, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

/** The outcome of JV(δ) at one price. It is plain data. */
export interface FacilitySolution {
  /** The centers that were opened. */
  readonly centers: number[][];
  /** Each row's nearest center. */
  readonly labels: number[];
  /** Weighted squared distances to the nearest center, without the prices. */
  readonly cost: number;
  /** `cost` plus the price of every center. */
  readonly total: number;
  /** One dual value α per row. */
  readonly alphas: number[];
  /** Σ w α: no centers among the candidates have a lower `total`. */
  readonly dual: number;
  /** No centers anywhere have a lower `total`; null with listed candidates. */
  readonly lowerBound: number | null;
  /** The number of candidates. */
  readonly candidates: number;
  /** The pruning radius that was used. */
  readonly delta: number;
  /** The factor that is proven for `delta`. */
  readonly rho: number;
  /** The largest cost / (α − payments to the open centers) of any row. */
  readonly worstRatio: number;
  /** Whether that ratio was at most `rho` for every row, up to rounding. */
  readonly holds: boolean;
}
