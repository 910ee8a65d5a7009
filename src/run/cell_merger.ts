import { sum } from "../base/sums.ts";
import type { CellTable, Omissions } from "../base/types/chunk.ts";
import { freeCells } from "../compute/points/cells.ts";
import { numericDims } from "../features/encodings/categories.ts";
import { addGapAxes, gapAxesOf, removeGapAxes } from "../features/gap_axes.ts";
import { joinCells, pooledMeans } from "../features/learnt_cells.ts";
import { reduceCells } from "../stages/summarize/reduce.ts";
import { type FirstPass, type PassSetup, planFor, spaceFor } from "./pass.ts";
import { exportCells, importCells } from "./summary_cells.ts";

/**
 * Merges cells that differ in their categories and means, in a tree whose shape
 * depends only on the cells and their order.
 */
export class CellMerger {
  readonly #setup: PassSetup;
  readonly #levels: CellTable[][] = [];

  constructor(setup: PassSetup) {
    this.#setup = setup;
  }

  /** Takes cells that are rows, one each. */
  async addRows(rows: CellTable): Promise<void> {
    await this.add(await this.#reduce(rows, true));
  }

  async add(cells: CellTable, level = 0): Promise<void> {
    const waiting = this.#levels[level] ??= [];
    if (waiting.push(cells) < planFor(this.#setup, cells.layout).fanIn) return;
    await this.add(await this.#reduce(joinCells(waiting.splice(0))), level + 1);
  }

  /** What all the cells, of which there was at least one table, leave. */
  async finish(omissions: Omissions): Promise<FirstPass> {
    const setup = this.#setup, { run, settings, hooks } = setup;
    const parts = this.#levels.toReversed().flat(), joined = joinCells(parts);
    const { layout } = joined, plan = planFor(setup, layout);
    const rows = sum(joined.rowCounts);
    const isReduced = parts.length === 1 &&
      joined.weights.length <= plan.cellLimit;
    const table = isReduced ? joined : await this.#reduce(joined);
    // A later summary may bring the values that these rows lack.
    if (table.gaps && rows > 0 && !hooks.isPartial) {
      pooledMeans([table]).check(layout);
    }
    return {
      ...omissions,
      rows,
      kept: null,
      cells: importCells(run.crew.heap, table),
      sample: null,
      layout,
      plan,
      space: spaceFor(settings, layout, table.gaps?.fills),
      isFromSummaries: true,
      settings,
      gaps: table.gaps,
    };
  }

  async #reduce(table: CellTable, isRough = false): Promise<CellTable> {
    if (table.weights.length === 0) return table;
    const { run } = this.#setup, { crew } = run, { heap } = crew;
    const axes = gapAxesOf(table), wider = addGapAxes(table, axes);
    const input = importCells(heap, wider);
    const cells = await crew.together(reduceCells, input, {
      ...planFor(this.#setup, table.layout),
      scaledDims: numericDims(table.layout),
    }, isRough);
    const reduced = exportCells(heap, cells, wider.layout);
    freeCells(heap, input);
    freeCells(heap, cells);
    await run.breathe();
    return table.gaps
      ? removeGapAxes(reduced, axes, table.gaps.fills)
      : reduced;
  }
}
