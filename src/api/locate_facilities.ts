import type {
  FacilityOptions,
  FacilitySolution,
} from "../base/types/facility.ts";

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
  const { readInstance } = await import("./options/facility_options.ts");
  const { locate } = await import("../run/locate.ts");
  return await locate(rows, readInstance(rows, options), options);
}
