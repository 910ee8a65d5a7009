// Centers that must stay, on their way from a model or a table into a fit.

import type { FeatureLayout, ReadRequest } from "./chunk.ts";
import type { Model } from "./model.ts";

/** Centers in input units, under the names of the rows' features. */
export type NamedCenters = Pick<Model, "features" | "centers">;

/**
 * Gives the centers for rows of this layout. Only the first call reads anything,
 * as a table may come down a pipe.
 */
export type FixedSource = (
  layout: FeatureLayout,
  request: ReadRequest,
) => Promise<NamedCenters>;
