import { counted } from "../base/text/counts.ts";
import type { Certificate } from "../base/types/certificate.ts";
import type { ChunkSource } from "../base/types/chunk.ts";
import type { Model, RefinedOn } from "../base/types/model.ts";
import type { Sizes } from "../base/types/sizes.ts";
import type { Points } from "../compute/kernels/core.generated.ts";
import type { Heap } from "../compute/memory/heap.ts";
import { tally } from "../compute/nearest/tally.ts";
import {
  type Cells,
  freeCells,
  rowsAsCells,
  totalScatter,
} from "../compute/points/cells.ts";
import {
  constrainsCenters,
  formatVersionOf,
  publishCenters,
} from "../features/space.ts";
import { fillEmptyClusters } from "../stages/refine/refine.ts";
import { renumber } from "../stages/refine/renumber.ts";
import type { FirstPass } from "./first_pass.ts";
import { restoreFixed } from "./fixed_centers.ts";
import { planPasses } from "./plan.ts";
import { tallySource } from "./reread.ts";
import type { Run } from "./run.ts";
import type { Settings } from "./settings.ts";
import { divideByShares } from "./shares.ts";
import type { Centers, Solved } from "./solved.ts";

/** Another pass is not worth it once one saved less than this share. */
const LEAST_PASS_GAIN = 1e-4;

/** The final centers in input units, and what the rows make of them. */
export interface Measured {
  readonly centers: number[][];
  readonly totals: Cells;
  readonly refinedOn: RefinedOn;
  readonly isExact: boolean;
  /** Under limits on sizes: their prices, and the labels of the rows if those fit. */
  readonly sizes?: Sizes;
  readonly labels?: Int32Array;
}

/** A Lloyd step: moves each center that has rows to their mean. */
export function moveToMeans(heap: Heap, centers: Points, totals: Cells): void {
  const bytes = 8 * centers.dims;
  heap.f64(totals.weights, centers.count).forEach((weight, c) => {
    if (weight === 0) return;
    heap.copy(centers.values + c * bytes, totals.values + c * bytes, bytes);
  });
}

/**
 * Measures the centers on the best evidence there is. Lloyd steps come first
 * where the rows are read again, or the centers must stay on a sphere.
 */
export async function measure(
  run: Run,
  source: ChunkSource,
  settings: Settings,
  first: FirstPass,
  { centers, earlier, isConstrained, shares }:
    & Centers
    & Pick<Solved, "earlier">,
): Promise<Measured> {
  const { crew } = run, { heap } = crew, { cells, kept, space } = first;
  const isLossless = cells !== null && totalScatter(heap, cells) === 0;
  const rereads = !kept && !isLossless && source.canReopen &&
    !first.isFromSummaries;
  const passes = rereads || (constrainsCenters(space) && !isConstrained)
    ? planPasses(settings)
    : 1;
  const evidence = kept && !isLossless ? rowsAsCells(kept) : cells!;
  const allRows = first.rows + first.skippedRows + first.weightlessRows;
  const pass = (withMeans: boolean): Promise<Cells> => {
    if (!rereads) {
      return run.stage(
        "measure",
        () => crew.together(tally, evidence, centers, withMeans),
      );
    }
    run.rows = 0;
    return run.stage(
      "reread",
      () => tallySource(run, source, settings, first, centers),
      () => Math.min(1, run.rows / allRows),
    );
  };

  let mayFill = kept !== null && !isLossless;
  const { fixed } = first, held = fixed?.points.count ?? 0;
  const order = renumber(crew.local, centers, earlier, held);
  for (let left = passes, before = Infinity;; left--) {
    const listed = publishCenters(heap, centers, space);
    if (fixed) restoreFixed(heap, fixed, centers, listed);
    const totals = await pass(left > 1), cost = totalScatter(heap, totals);
    if (mayFill && heap.f64(totals.rowCounts, totals.count).includes(0, held)) {
      mayFill = false;
      left++;
      freeCells(heap, totals);
      await run.stage(
        "refine",
        () => crew.together(fillEmptyClusters, kept!, centers, fixed?.points),
      );
      continue;
    }
    if (left === 1 || before - cost <= LEAST_PASS_GAIN * cost) {
      const refinedOn = kept ? "rows" : rereads ? "reread" : "summary";
      const isExact = refinedOn !== "summary" || isLossless;
      if (shares && !isExact) {
        divideByShares(
          heap,
          totals,
          shares,
          order,
          first.layout.weightColumn !== null,
        );
      }
      return { centers: listed, totals, refinedOn, isExact };
    }
    moveToMeans(heap, centers, totals);
    freeCells(heap, totals);
    before = cost;
  }
}

export function toModel(
  run: Run,
  first: FirstPass,
  { k, primalDual, kScores }: Solved,
  { centers, totals, refinedOn, isExact, sizes }: Measured,
  certificate: Certificate | null,
): Model {
  const { heap } = run.crew, { layout, cells, space, settings } = first;
  const counts = heap.f64(totals.rowCounts, totals.count);
  const inUse = <T>(list: ArrayLike<T>): T[] =>
    Array.from(list).filter((_, cluster) =>
      counts[cluster] > 0 || cluster < (first.fixed?.points.count ?? 0)
    );
  const found = inUse(counts).length;
  if (found < k) {
    const kind = space.metric === "cosine" ? "direction" : "row";
    run.warn(
      `Found ${counted(found, "cluster")} instead of ${k}, as ` +
        (found === cells?.count
          ? `the input has only ${counted(found, `distinct ${kind}`)}`
          : "no row is nearest to the other centers"),
    );
  }
  const { means } = space, { filledRows = 0, missingColumns } = first;
  return {
    ...formatVersionOf({ ...space, sizes }) === 2 && { formatVersion: 2 },
    columns: layout.features.map(({ name }) => name),
    features: layout.features,
    weightColumn: layout.weightColumn,
    ignoredColumns: layout.ignoredColumns,
    metric: space.metric,
    scales: space.scales,
    ...means && { means },
    centers: inUse(centers),
    ...sizes && { sizes: { ...sizes, prices: inUse(sizes.prices) } },
    ...first.fixed?.facts,
    counts: inUse(counts),
    weights: inUse(heap.f64(totals.weights, totals.count)),
    costs: inUse(heap.f64(totals.scatters, totals.count)),
    rows: first.rows,
    skippedRows: first.skippedRows,
    ...means && { filledRows },
    ...missingColumns && { missingColumns },
    weightlessRows: first.weightlessRows,
    cost: totalScatter(heap, totals),
    costIsExact: isExact,
    refinedOn,
    lowerBound: certificate?.lowerBound ?? null,
    certificate,
    kScores,
    seed: settings.seed,
    effort: settings.effort,
    workers: run.crew.workers,
    primalDual,
    warnings: [...run.warnings],
    seconds: run.seconds,
  };
}
