// How the first pass takes in the chunks of a source.

import type {
  FeatureChunk,
  FeatureLayout,
  SummaryFacts,
} from "../base/types/chunk.ts";
import type { Cells } from "../compute/points/cells.ts";
import type { PointFields } from "../compute/points/points.ts";
import type { Screen } from "../features/screen.ts";
import type { RowSample } from "../stages/wide/reservoir.ts";
import type { SummaryPlan } from "./plan.ts";
import type { Run } from "./run.ts";
import type { Settings } from "./settings.ts";

/** Borrows each block of rows in turn, until its result settles. */
export type Observer = (block: PointFields) => unknown;

/** What an intake works with. */
export interface IntakeSetup {
  readonly run: Run;
  /** With what stored summaries supply. */
  readonly settings: Settings & Pick<SummaryFacts, "metric" | "standardize">;
  /** The rows as the heap stores them. */
  readonly layout: FeatureLayout;
  readonly screen: Screen;
  readonly plan: SummaryPlan;
  readonly observe: Observer | undefined;
}

/** What is left of the rows. */
export interface Taken {
  readonly rows: number;
  /** Every row, if they fit the budget. */
  readonly kept: PointFields | null;
  /** The summary. It may be put off if the rows were kept. */
  readonly cells: Cells | null;
  /** A sample of wide rows that did not fit. */
  readonly sample: RowSample | null;
}

export interface Intake {
  write(chunk: FeatureChunk): Promise<void>;
  finish(): Promise<Taken>;
}
