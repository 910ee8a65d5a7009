import { DualmeansError } from "../base/errors.ts";
import { inColumns } from "../base/text/missing.ts";
import type {
  ChunkSource,
  FeatureChunk,
  Omissions,
} from "../base/types/chunk.ts";
import { type Cells, rowsAsCells } from "../compute/points/cells.ts";
import {
  flatPlaceWarning,
  refuseAsPlace,
} from "../features/columns/place_columns.ts";
import { dominanceWarning } from "../features/dominance.ts";
import { checkIdentifiers } from "../features/encodings/categories.ts";
import { standardize } from "../features/encodings/standardize.ts";
import { noDataWarning } from "../features/no_data.ts";
import { isLearnt, pointDims } from "../features/space.ts";
import { variancesOf } from "../stages/summarize/spread.ts";
import { summarizeKept } from "./block_summary.ts";
import { fixedPass } from "./fixed_pass.ts";
import { LearningPass, mergingPass } from "./learning_pass.ts";
import { type FirstPass, type Pass, type PassHooks, spaceFor } from "./pass.ts";
import type { Run } from "./run.ts";
import type { Settings } from "./settings.ts";

export type { FirstPass };

/** A first pass whose summary was not put off, or has been made since. */
export interface Summarized extends FirstPass {
  readonly cells: Cells;
}

function choosePass(
  run: Run,
  source: ChunkSource,
  given: Settings,
  { layout, cells }: FeatureChunk,
  hooks: PassHooks,
): Pass {
  const facts = cells?.facts;
  const settings = {
    ...given,
    seed: given.hasOwnSeed ? given.seed : facts?.seed ?? given.seed,
    metric: given.metric ?? facts?.metric ?? "euclidean",
    standardize: given.standardize ?? facts?.standardize ?? false,
    missing: given.missing === "error" && cells?.gaps ? "mean" : given.missing,
  };
  const setup = { run, settings, hooks, canReopen: source.canReopen };
  const space = spaceFor(settings, layout, cells?.gaps?.fills);
  if (cells) {
    return isLearnt(space)
      ? mergingPass(setup, layout)
      : fixedPass(setup, layout, space, true);
  }
  if (layout.categorical || settings.missing === "mean") {
    return new LearningPass(setup, source, layout);
  }
  const { features } = layout, { metric } = settings;
  if (metric === "geo" && layout.dims !== 2) refuseAsPlace(features);
  const dims = pointDims({ metric, features });
  return fixedPass(setup, { ...layout, dims }, space);
}

/** The error for a source that leaves nothing to cluster. */
export function noRows(first: Omissions | null): DualmeansError {
  const { skippedRows = 0, weightlessRows = 0, missingColumns } = first ?? {};
  return new DualmeansError(
    "NO_ROWS",
    skippedRows + weightlessRows === 0
      ? "The input has no rows. Check the file, or the step that produces it."
      : `No rows are left to cluster (${skippedRows} with a missing ` +
        `value${inColumns(missingColumns)}, ${weightlessRows} with weight ` +
        "0). Fill in the values, or choose other columns.",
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
  let begun: { pass: Pass; holdsCells: boolean } | undefined;
  for await (const chunk of source.open(run.readRequest(given))) {
    run.signal.throwIfAborted();
    const holdsCells = Boolean(chunk.cells);
    begun ??= {
      pass: choosePass(run, source, given, chunk, hooks),
      holdsCells,
    };
    if (holdsCells !== begun.holdsCells) {
      throw new DualmeansError(
        "INVALID_SUMMARY",
        "The input mixes rows and summaries, which one run cannot read " +
          "together. Summarize the rows first.",
      );
    }
    await begun.pass.write(chunk);
  }
  return await begun?.pass.finish() ?? null;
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

function warnOfInput(run: Run, first: FirstPass, given: Settings): void {
  const { layout, space } = first, { local } = run.crew;
  const cells = first.cells ?? rowsAsCells(first.kept!);
  if (!given.isGroup) run.warnOfOmissions(first);
  if (space.metric === "geo") return;
  // Whoever names the metric has chosen it.
  const flatPlace = !given.metric && flatPlaceWarning(layout.features);
  if (flatPlace) run.warn(flatPlace);
  const mayDominate = layout.features.length > 1 &&
    space.metric === "euclidean" &&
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
  if (!settings.isGroup) checkIdentifiers(first.layout, first.rows);
  warnOfInput(run, first, settings);
  if (!first.cells?.spreads) return first;
  const scales = await run.crew.together(
    standardize,
    first.cells,
    first.kept,
    first.plan.scaledDims,
  );
  return { ...first, space: { ...first.space, scales } };
}
