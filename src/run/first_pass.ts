import { DualmeansError } from "../base/errors.ts";
import type {
  ChunkSource,
  FeatureChunk,
  FeatureLayout,
  SummaryFacts,
} from "../base/types/chunk.ts";
import type { Space } from "../base/types/space.ts";
import type { Scope } from "../compute/memory/scope.ts";
import {
  allocateCells,
  type Cells,
  rowsAsCells,
} from "../compute/points/cells.ts";
import type { PointFields } from "../compute/points/points.ts";
import { dominanceWarning } from "../features/dominance.ts";
import { standardize } from "../features/encodings/standardize.ts";
import { noDataWarning } from "../features/no_data.ts";
import { Screen } from "../features/screen.ts";
import { isPlain } from "../features/space.ts";
import { rowBytes, storedLayout } from "../features/stored_rows.ts";
import type { Projection } from "../stages/project/project.ts";
import { MergeTree } from "../stages/summarize/merge_tree.ts";
import { mergeCells, reduceCells } from "../stages/summarize/reduce.ts";
import { variancesOf } from "../stages/summarize/spread.ts";
import {
  deservesWorkers,
  planSummary,
  rowsInBudget,
  type SummaryPlan,
} from "./plan.ts";
import { RowBlocks } from "./row_blocks.ts";
import type { Run } from "./run.ts";
import type { Settings } from "./settings.ts";
import { checkSummary, importCells } from "./summary_cells.ts";

/** What one read of the source leaves. */
export interface FirstPass {
  readonly layout: FeatureLayout;
  readonly cells: Cells;
  readonly projection: Projection;
  /** The space of `cells` and `kept`. */
  readonly space: Space;
  /** Every row, if they fit the budget. */
  readonly kept: PointFields | null;
  /** Whether the source held summaries instead of rows. */
  readonly isFromSummaries: boolean;
  /** The call's settings, with what stored summaries supply, such as their seed. */
  readonly settings: Settings;
  readonly rows: number;
  readonly skippedRows: number;
  readonly weightlessRows: number;
}

/** Ways to take part in the first pass. */
export interface PassHooks {
  /** Borrows each block of rows in turn, until its result settles. */
  readonly observe?: (block: PointFields) => unknown;
  readonly planFor?: (settings: Settings, dims: number) => SummaryPlan;
}

/** Summarizes the chunks of one source, which are all rows or all summaries. */
class Summarizer {
  readonly #run: Run;
  readonly #settings: Settings & Pick<SummaryFacts, "metric" | "standardize">;
  readonly #layout: FeatureLayout;
  readonly #hooks: PassHooks;
  readonly #plan: SummaryPlan;
  readonly #tree: MergeTree;
  readonly #screen: Screen;
  readonly #scope: Scope;
  readonly #blocks: RowBlocks | null = null;
  #summarizedRows = 0;

  constructor(
    run: Run,
    given: Settings,
    first: FeatureChunk,
    hooks: PassHooks,
  ) {
    const { crew } = run, facts = first.cells?.facts;
    const settings = this.#settings = {
      ...given,
      seed: given.hasOwnSeed ? given.seed : facts?.seed ?? given.seed,
      metric: given.metric ?? facts?.metric ?? "euclidean",
      standardize: given.standardize ?? facts?.standardize ?? false,
    };
    const { metric, standardize, missing } = settings;
    const space = { metric, scales: null };
    const layout = storedLayout(first.layout, standardize || !isPlain(space));
    const plan = (hooks.planFor ?? planSummary)(settings, layout.dims);
    this.#run = run;
    this.#layout = first.layout;
    this.#hooks = hooks;
    this.#plan = plan;
    this.#tree = new MergeTree(crew, plan, plan.fanIn);
    this.#screen = new Screen(crew.local, missing === "skip", space);
    this.#scope = crew.local.scope();
    if (facts) return;
    const keptRows = rowsInBudget(settings, layout.dims, rowBytes(layout));
    const sizes = { blockRows: plan.blockRows, keptRows };
    this.#blocks = new RowBlocks(
      run,
      this.#scope,
      this.#screen,
      layout,
      sizes,
      (block) => {
        const summary = crew.solo(reduceCells, rowsAsCells(block), plan, true);
        this.#tree.add(summary);
        return Promise.all([summary, hooks.observe?.(block)]);
      },
    );
  }

  async add(chunk: FeatureChunk): Promise<void> {
    const run = this.#run, { cells } = chunk;
    if (
      deservesWorkers(this.#settings, run.rows + chunk.rows, chunk.layout.dims)
    ) {
      run.hireWorkers();
    }
    if (this.#blocks && !cells) return await this.#blocks.write(chunk);
    if (this.#blocks || !cells) {
      throw new DualmeansError(
        "INVALID_SUMMARY",
        "Cannot read rows and summaries in one run: summarize the rows first",
      );
    }
    checkSummary(chunk, cells.facts, this.#settings, this.#layout);
    this.#screen.skippedRows += cells.facts.skippedRows;
    this.#screen.weightlessRows += cells.facts.weightlessRows;
    if (chunk.rows === 0) return;
    run.rows = this.#summarizedRows += cells.rowCounts.reduce(
      (a, b) => a + b,
      0,
    );
    // Waiting for the merge that this may start keeps the reader from running ahead.
    await this.#tree.add(
      Promise.resolve(importCells(run.crew.heap, chunk, cells)),
    );
  }

  async finish(): Promise<FirstPass> {
    const { crew } = this.#run, plan = this.#plan, blocks = this.#blocks;
    this.#screen.checkScale();
    const last = await blocks?.finish();
    if (last?.count) await this.#hooks.observe?.(last);
    const parts = await this.#tree.parts();
    if (last?.count) {
      parts.push(await crew.together(reduceCells, rowsAsCells(last), plan));
    }
    const kept = blocks?.kept ?? null, layout = this.#layout;
    if (!kept) this.#scope[Symbol.dispose]();
    return {
      layout,
      cells: parts.length === 0
        ? allocateCells(crew.heap, 0, layout.dims, plan.standardizes)
        : await crew.together(mergeCells, parts, plan),
      projection: plan.projection,
      space: { metric: this.#settings.metric, scales: null },
      kept,
      isFromSummaries: !blocks,
      settings: this.#settings,
      rows: blocks?.count ?? this.#summarizedRows,
      skippedRows: this.#screen.skippedRows,
      weightlessRows: this.#screen.weightlessRows,
    };
  }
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
 * Reads the source once, into a bounded summary and as many rows as fit, not yet
 * standardized. Returns null if the source had no chunk at all.
 */
export async function summarizeSource(
  run: Run,
  source: ChunkSource,
  settings: Settings,
  hooks: PassHooks = {},
): Promise<FirstPass | null> {
  let summarizer: Summarizer | undefined;
  for await (const chunk of source.open(run.readRequest(settings))) {
    run.signal.throwIfAborted();
    summarizer ??= new Summarizer(run, settings, chunk, hooks);
    await summarizer.add(chunk);
  }
  return await summarizer?.finish() ?? null;
}

function warnOfInput(run: Run, first: FirstPass): void {
  const { layout, space, cells } = first, { local } = run.crew;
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

/** As `summarizeSource`, but there are rows, and all is in the final space. */
export async function readFirstPass(
  run: Run,
  source: ChunkSource,
  settings: Settings,
  hooks: PassHooks = {},
): Promise<FirstPass> {
  const first = await summarizeSource(run, source, settings, hooks);
  if (!first?.rows) throw noRows(first);
  warnOfInput(run, first);
  if (!first.cells.spreads) return first;
  const scales = await run.crew.together(standardize, first.cells, first.kept);
  return { ...first, space: { ...first.space, scales } };
}
