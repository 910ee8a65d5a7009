import { refuseSummary } from "../base/text/messages.ts";
import type {
  CellStatistics,
  FeatureChunk,
  FeatureLayout,
  Summary,
  SummaryFacts,
} from "../base/types/chunk.ts";
import type { Heap } from "../compute/memory/heap.ts";
import { allocateCells, type Cells } from "../compute/points/cells.ts";
import { valuesOf } from "../compute/points/points.ts";
import { copyRows } from "../features/copy_rows.ts";

/** Copies cells out of the heap. */
export function exportCells(
  heap: Heap,
  cells: Cells,
  layout: FeatureLayout,
  facts: SummaryFacts,
): Summary {
  const { count, dims } = cells;
  return {
    layout,
    facts,
    means: heap.f64(cells.values, count * dims).slice(),
    weights: heap.f64(cells.weights, count).slice(),
    rowCounts: heap.f64(cells.rowCounts, count).slice(),
    scatters: heap.f64(cells.scatters, count).slice(),
    spreads: cells.spreads
      ? heap.f64(cells.spreads, count * dims).slice()
      : null,
  };
}

/** Copies a chunk of cells, whose values its reader has checked, into the heap. */
export function importCells(
  heap: Heap,
  chunk: FeatureChunk,
  { rowCounts, scatters, spreads }: CellStatistics,
): Cells {
  const { rows: count, layout: { dims } } = chunk;
  const cells = allocateCells(heap, count, dims, spreads !== null);
  copyRows(chunk, 0, count, valuesOf(heap, cells));
  heap.f64(cells.weights, count).set(chunk.weights!);
  heap.f64(cells.rowCounts, count).set(rowCounts);
  heap.f64(cells.scatters, count).set(scatters);
  if (spreads) heap.f64(cells.spreads, count * dims).set(spreads);
  return cells;
}

/** Refuses a summary that differs from what the run expects of it. */
export function checkSummary(
  chunk: FeatureChunk,
  facts: SummaryFacts,
  expected: Pick<SummaryFacts, "k" | "seed" | "metric" | "standardize">,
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
  const shape = ({ features }: FeatureLayout) =>
    features.map(({ name, width, isVector }) =>
      isVector ? `${name}[${width}]` : name
    );
  const pairs = {
    features: [shape(chunk.layout), shape(layout)],
    seed: [facts.seed, expected.seed],
    metric: [facts.metric, expected.metric],
    standardize: [facts.standardize, expected.standardize],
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
