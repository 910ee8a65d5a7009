import type { ChunkSource } from "../chunk.ts";
import type { Points } from "../kernels/core.generated.ts";
import type { Heap } from "../memory/heap.ts";
import { type PointFields, valuesOf } from "../memory/points.ts";
import type { Model, PrimalDualFacts, RefinedOn } from "../model.ts";
import type { Settings } from "../options.ts";
import {
  type Cells,
  freeCells,
  rowsAsCells,
  totalScatter,
} from "../summarize/cells.ts";
import type { FirstPass } from "./first_pass.ts";
import { planRereads } from "./plan.ts";
import { tallySource } from "./reread.ts";
import type { Run } from "./run.ts";

/** Another read is not worth it once one saved less than this share. */
const LEAST_REREAD_GAIN = 1e-4;

function listPoints(heap: Heap, points: PointFields): number[][] {
  const values = valuesOf(heap, points), { count, dims } = points;
  return Array.from(
    { length: count },
    (_, i) => Array.from(values.subarray(i * dims, (i + 1) * dims)),
  );
}

/** Numbers the clusters by their coordinates, before ties are settled by number. */
function sortCenters(heap: Heap, centers: Points): void {
  const values = valuesOf(heap, centers), { count, dims } = centers;
  const before = values.slice();
  const order = Array.from({ length: count }, (_, c) => c * dims).sort(
    (a, b) => {
      let d = 0;
      while (d < dims - 1 && before[a + d] === before[b + d]) d++;
      return before[a + d] - before[b + d];
    },
  );
  order.forEach((at, c) =>
    values.set(before.subarray(at, at + dims), c * dims)
  );
}

/** Lloyd steps over the source. The last pass only measures the centers. */
async function rereadSource(
  run: Run,
  source: ChunkSource,
  settings: Settings,
  first: FirstPass,
  centers: Points,
): Promise<Cells> {
  const { heap } = run.crew, { count, dims } = centers;
  const total = first.rows + first.skippedRows + first.weightlessRows;
  for (let left = planRereads(settings), before = Infinity;; left--) {
    run.rows = 0;
    const totals = await run.stage(
      "reread",
      () => tallySource(run, source, settings, first, centers),
      () => Math.min(1, run.rows / total),
    );
    const cost = totalScatter(heap, totals);
    if (left === 1 || before - cost <= LEAST_REREAD_GAIN * cost) return totals;
    heap.f64(totals.weights, count).forEach((weight, c) => {
      const at = 8 * c * dims;
      if (weight > 0) {
        heap.copy(centers.values + at, totals.values + at, 8 * dims);
      }
    });
    freeCells(heap, totals);
    before = cost;
  }
}

/** Measures the centers on the best evidence there is, and writes the model. */
export async function finish(
  run: Run,
  source: ChunkSource,
  settings: Settings,
  first: FirstPass,
  centers: Points,
  primalDual: PrimalDualFacts,
): Promise<Model> {
  const { crew } = run, { heap } = crew, { layout, cells, kept } = first;
  const isLossless = totalScatter(heap, cells) === 0;
  let refinedOn: RefinedOn = kept ? "rows" : "summary";
  if (!kept && !isLossless && source.canReopen) refinedOn = "reread";
  sortCenters(heap, centers);
  const evidence = kept && !isLossless ? rowsAsCells(kept) : cells;
  const totals = refinedOn === "reread"
    ? await rereadSource(run, source, settings, first, centers)
    : await run.stage(
      "measure",
      () => crew.together("tally", evidence, centers, false),
    );

  const counts = heap.f64(totals.rowCounts, centers.count);
  const inUse = <T>(list: ArrayLike<T>): T[] =>
    Array.from(list).filter((_, cluster) => counts[cluster] > 0);
  const found = inUse(counts).length;
  if (found < settings.k) {
    run.warn(
      `Found ${found} clusters instead of ${settings.k}, as ` +
        (found === cells.count
          ? `the input has only ${found} distinct rows`
          : "no row is nearest to the other centers"),
    );
  }
  if (first.skippedRows > 0) {
    run.warn(`Skipped ${first.skippedRows} of the rows for a missing value`);
  }
  return {
    columns: layout.features.map(({ name }) => name),
    features: layout.features,
    weightColumn: layout.weightColumn,
    ignoredColumns: layout.ignoredColumns,
    centers: inUse(listPoints(heap, centers)),
    counts: inUse(counts),
    weights: inUse(heap.f64(totals.weights, centers.count)),
    costs: inUse(heap.f64(totals.scatters, centers.count)),
    rows: first.rows,
    skippedRows: first.skippedRows,
    weightlessRows: first.weightlessRows,
    cost: totalScatter(heap, totals),
    costIsExact: refinedOn !== "summary" || isLossless,
    refinedOn,
    lowerBound: null,
    seed: settings.seed,
    effort: settings.effort,
    workers: crew.workers,
    primalDual,
    warnings: [...run.warnings],
    seconds: run.seconds,
  };
}
