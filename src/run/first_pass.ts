import { DualmeansError } from "../base/errors.ts";
import type {
  ChunkSource,
  FeatureChunk,
  FeatureLayout,
} from "../base/types/chunk.ts";
import type { Space } from "../base/types/space.ts";
import { type Cells, rowsAsCells } from "../compute/points/cells.ts";
import { dominanceWarning } from "../features/dominance.ts";
import { standardize } from "../features/encodings/standardize.ts";
import { noDataWarning } from "../features/no_data.ts";
import { Screen } from "../features/screen.ts";
import { isPlain } from "../features/space.ts";
import { storedLayout } from "../features/stored_rows.ts";
import { variancesOf } from "../stages/summarize/spread.ts";
import { summarizeKept } from "./block_summary.ts";
import type { Intake, IntakeSetup, Observer, Taken } from "./intake.ts";
import { deservesWorkers, planSummary, type SummaryPlan } from "./plan.ts";
import { planWideIntake } from "./plan_wide.ts";
import { rowIntake } from "./row_intake.ts";
import type { Run } from "./run.ts";
import type { Settings } from "./settings.ts";
import { summaryIntake } from "./summary_intake.ts";
import { WideIntake } from "./wide_intake.ts";

/** What one read of the source leaves. */
export interface FirstPass extends Taken {
  readonly layout: FeatureLayout;
  readonly plan: SummaryPlan;
  /** The space of `cells`, `kept` and `sample`. */
  readonly space: Space;
  /** Whether the source held summaries instead of rows. */
  readonly isFromSummaries: boolean;
  /** The call's settings, with what stored summaries supply, such as their seed. */
  readonly settings: Settings;
  readonly skippedRows: number;
  readonly weightlessRows: number;
}

/** A first pass whose summary was not put off, or has been made since. */
export interface Summarized extends FirstPass {
  readonly cells: Cells;
}

/** Ways to take part in the first pass. */
export interface PassHooks {
  readonly observe?: Observer;
  readonly planFor?: (settings: Settings, dims: number) => SummaryPlan;
}

function setUp(
  run: Run,
  given: Settings,
  first: FeatureChunk,
  hooks: PassHooks,
): IntakeSetup {
  const facts = first.cells?.facts;
  const settings = {
    ...given,
    seed: given.hasOwnSeed ? given.seed : facts?.seed ?? given.seed,
    metric: given.metric ?? facts?.metric ?? "euclidean",
    standardize: given.standardize ?? facts?.standardize ?? false,
  };
  const { metric, standardize, missing } = settings,
    space = { metric, scales: null };
  const layout = storedLayout(first.layout, standardize || !isPlain(space));
  return {
    run,
    settings,
    layout,
    screen: new Screen(run.crew.local, missing === "skip", space),
    plan: (hooks.planFor ?? planSummary)(settings, layout.dims),
    observe: hooks.observe,
  };
}

function chooseIntake(
  setup: IntakeSetup,
  first: FeatureChunk,
  canReopen: boolean,
): Intake {
  if (first.cells) return summaryIntake(setup);
  const plan = planWideIntake(
    setup.settings,
    setup.layout.dims,
    setup.plan,
    canReopen,
  );
  return plan ? new WideIntake(setup, plan) : rowIntake(setup);
}

/** The error for a source that leaves nothing to cluster. */
export function noRows(first: FirstPass | null): DualmeansError {
  const { skippedRows = 0, weightlessRows = 0 } = first ?? {};
  return new DualmeansError(
    "NO_ROWS",
    skippedRows + weightlessRows === 0
      ? "Cannot cluster as the input has no rows: check what produces it"
      : `Cannot cluster as no rows are left (${skippedRows} with a missing ` +
        `value, ${weightlessRows} with weight 0): check the chosen columns`,
  );
}

/**
 * Reads the source once, into as many rows as fit or else a bounded summary, not
 * yet standardized. Returns null if the source had no chunk at all.
 */
export async function takeInSource(
  run: Run,
  source: ChunkSource,
  given: Settings,
  hooks: PassHooks = {},
): Promise<FirstPass | null> {
  let begun:
    | { first: FeatureChunk; setup: IntakeSetup; intake: Intake }
    | undefined;
  for await (const chunk of source.open(run.readRequest(given))) {
    run.signal.throwIfAborted();
    if (!begun) {
      const setup = setUp(run, given, chunk, hooks);
      // Without its values, which are only borrowed.
      const first = { ...chunk, values: [] };
      begun = {
        first,
        setup,
        intake: chooseIntake(setup, chunk, source.canReopen),
      };
    }
    if (!chunk.cells !== !begun.first.cells) {
      throw new DualmeansError(
        "INVALID_SUMMARY",
        "Cannot read rows and summaries in one run: summarize the rows first",
      );
    }
    if (deservesWorkers(given, run.rows + chunk.rows, chunk.layout.dims)) {
      run.hireWorkers();
    }
    await begun.intake.write(chunk);
  }
  if (!begun) return null;
  const { first, intake, setup: { settings, screen, plan } } = begun;
  screen.checkScale();
  return {
    ...await intake.finish(),
    layout: first.layout,
    plan,
    space: { metric: settings.metric, scales: null },
    isFromSummaries: Boolean(first.cells),
    settings,
    skippedRows: screen.skippedRows,
    weightlessRows: screen.weightlessRows,
  };
}

/** Makes the summary now, if it was put off. */
export async function withSummary(
  run: Run,
  first: FirstPass,
): Promise<Summarized> {
  // With the rows at hand, the summary only has to give a start.
  const plan = { ...first.plan, usesCodes: false };
  const cells = first.cells ??
    await run.stage(
      "summarize",
      () => summarizeKept(run.crew, first.kept!, plan),
      () => null,
    );
  return { ...first, cells };
}

function warnOfInput(run: Run, first: FirstPass): void {
  const { layout, space } = first, { local } = run.crew;
  const cells = first.cells ?? rowsAsCells(first.kept!);
  run.warnOfSkipped(first.skippedRows);
  const mayDominate = layout.features.length > 1 && isPlain(space) &&
    !cells.spreads;
  // A no-data value dominates too, and standardizing is no cure for it.
  const warning = noDataWarning(local, cells, layout) ??
    (mayDominate
      ? dominanceWarning(layout.features, variancesOf(local, cells))
      : null);
  if (warning) run.warn(warning);
}

/** As `takeInSource`, but there are rows, and all is in the final space. */
export async function readFirstPass(
  run: Run,
  source: ChunkSource,
  settings: Settings,
  hooks: PassHooks = {},
): Promise<FirstPass> {
  const first = await takeInSource(run, source, settings, hooks);
  if (!first?.rows) throw noRows(first);
  warnOfInput(run, first);
  if (!first.cells?.spreads) return first;
  const scales = await run.crew.together(standardize, first.cells, first.kept);
  return { ...first, space: { ...first.space, scales } };
}
