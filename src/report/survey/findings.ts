import type { Sample } from "../../base/types/chunk.ts";
import type { Model } from "../../base/types/model.ts";
import type { Portraits } from "../rows/portraits.ts";

/** What one pass over a source gives the page. */
export interface Findings {
  /** The model, with the figures that the page is to show. */
  readonly model: Model;
  readonly sample: Sample;
  readonly portraits: Portraits | null;
  /** Null if the source may be that of the fit. */
  readonly caveat: string | null;
}
