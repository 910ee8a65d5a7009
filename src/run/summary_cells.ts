import { refuseSummary } from "../base/text/messages.ts";
import type {
  CellTable,
  FeatureChunk,
  FeatureLayout,
  SummaryFacts,
} from "../base/types/chunk.ts";
import type { Heap } from "../compute/memory/heap.ts";
import { allocateCells, type Cells } from "../compute/points/cells.ts";
import { copyRows } from "../features/copy_rows.ts";
import { shapesOf } from "../features/encodings/categories.ts";
import { pointFeatures } from "../features/space.ts";
import type { PassSetup } from "./pass.ts";

/** Copies cells out of the heap. */
export function exportCells(
  heap: Heap,
  cells: Cells,
  layout: FeatureLayout,
): CellTable {
  const { count, dims } = cells;
  return {
    layout,
    means: heap.f64(cells.values, count * dims).slice(),
    weights: heap.f64(cells.weights, count).slice(),
    rowCounts: heap.f64(cells.rowCounts, count).slice(),
    scatters: heap.f64(cells.scatters, count).slice(),
    spreads: cells.spreads
      ? heap.f64(cells.spreads, count * dims).slice()
      : null,
  };
}

/** The cells of a chunk that is a summary, whose values its reader has checked. */
export function cellsOfChunk(chunk: FeatureChunk): CellTable {
  const { layout, rows } = chunk, { facts, ...statistics } = chunk.cells!;
  const features = pointFeatures({ ...layout, metric: facts.metric });
  const means = new Float64Array(rows * layout.dims);
  copyRows({ ...chunk, layout: { ...layout, features } }, 0, rows, means);
  const weights = Float64Array.from(chunk.weights!);
  return { ...statistics, layout, means, weights };
}

/** Copies cells into the heap. */
export function importCells(heap: Heap, table: CellTable): Cells {
  const { layout: { dims }, weights: { length: count }, spreads } = table;
  const cells = allocateCells(heap, count, dims, spreads !== null);
  heap.f64(cells.values, count * dims).set(table.means);
  for (const array of ["weights", "rowCounts", "scatters"] as const) {
    heap.f64(cells[array], count).set(table[array]);
  }
  if (spreads) heap.f64(cells.spreads, count * dims).set(spreads);
  return cells;
}

/** Refuses a summary that differs from what the run expects of it. */
export function checkSummary(
  chunk: FeatureChunk,
  facts: SummaryFacts,
  expected: PassSetup["settings"],
  layout: FeatureLayout,
): void {
  const place = chunk.locate(0);
  if (facts.k < expected.k) {
    refuseSummary(
      place,
      `it was made for k = ${facts.k}, not ${expected.k}`,
      "ask for no more than that, or summarize again with a larger k",
    );
  }
  const pairs = {
    features: [shapesOf(chunk.layout.features), shapesOf(layout.features)],
    seed: [facts.seed, expected.seed],
    metric: [facts.metric, expected.metric],
    standardize: [facts.standardize, expected.standardize],
    "gaps filled by the mean set to": [
      Boolean(chunk.cells!.gaps),
      expected.missing === "mean",
    ],
  };
  for (const [name, pair] of Object.entries(pairs)) {
    const [has, wanted] = pair.map((value) => JSON.stringify(value));
    if (has === wanted) continue;
    refuseSummary(
      place,
      `it has ${name} ${has} where ${wanted} is expected`,
      "make every summary, and the fit, with the same options",
    );
  }
}
