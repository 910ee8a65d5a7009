// What the ways to make the first pass have in common.

import type {
  FeatureChunk,
  FeatureLayout,
  Gaps,
  Omissions,
} from "../base/types/chunk.ts";
import type { Space } from "../base/types/space.ts";
import {
  categoricalOf,
  numericDims,
} from "../features/encodings/categories.ts";
import type { Fixed } from "./fixed_centers.ts";
import type { IntakeSetup, Observer, Taken } from "./intake.ts";
import { planSummary, type SummaryPlan } from "./plan.ts";
import type { Settings } from "./settings.ts";

/** What one read of the source leaves. */
export interface FirstPass extends Taken, Omissions {
  /** Its `dims` are those of a point. */
  readonly layout: FeatureLayout;
  readonly plan: SummaryPlan;
  /** The space of `cells`, `kept` and `sample`. */
  readonly space: Space;
  /** Whether only cells were seen in that space, as when the source held summaries. */
  readonly isFromSummaries: boolean;
  /** The centers that must stay, once the space is final. */
  readonly fixed?: Fixed;
  /** The call's settings, with what stored summaries supply, such as their seed. */
  readonly settings: Settings;
  /** Those of the cells, if they were merged with their gaps filled. */
  readonly gaps?: Gaps;
}

/** Ways to take part in the first pass. */
export interface PassHooks {
  readonly observe?: Observer;
  readonly planFor?: (settings: Settings, dims: number) => SummaryPlan;
  /** Whether the result is to be merged with those of other rows. */
  readonly isPartial?: boolean;
}

export interface PassSetup extends Pick<IntakeSetup, "run" | "settings"> {
  readonly hooks: PassHooks;
  readonly canReopen: boolean;
}

/** Takes the chunks of one source. */
export interface Pass {
  write(chunk: FeatureChunk): Promise<void>;
  finish(): Promise<FirstPass>;
}

export function planFor(
  { settings, hooks }: PassSetup,
  layout: FeatureLayout,
): SummaryPlan {
  const plan = (hooks.planFor ?? planSummary)(settings, layout.dims);
  return { ...plan, scaledDims: numericDims(layout) };
}

/** The space of points with this layout, before any standardizing. */
export function spaceFor(
  { metric }: PassSetup["settings"],
  layout: FeatureLayout,
  means?: readonly number[],
): Space {
  return {
    metric,
    scales: null,
    ...means && { means },
    ...categoricalOf(layout).length > 0 && { features: layout.features },
  };
}
