import type { FacilityOptions } from "./options.ts";

export type { FacilityOptions };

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

/**
 * Opens centers at a fixed price each, by the paper's JV(δ) on the rows as they
 * are: nothing is projected, summarized or refined.
 *
 * @example Two pairs of rows, with their midpoints among the candidates
 * ```ts
 * import { deepStrictEqual, ok } from "node:assert";
 * import { locateFacilities } from "../../mod.ts";
 *
 * const found = await locateFacilities([[0], [2], [20], [22]], {
 *   price: 6,
 *   candidates: { multisets: 2 },
 * });
 * deepStrictEqual(found.centers, [[1], [21]]);
 * ok(found.holds && found.lowerBound! <= found.total);
 * ```
 */
export async function locateFacilities(
  rows: readonly ArrayLike<number>[],
  options: FacilityOptions,
): Promise<FacilitySolution> {
  // Loaded on demand, so that a plain fit does not pay for it.
  return await (await import("./locate.ts")).locate(rows, options);
}
