import type { ChunkSource } from "../base/types/chunk.ts";
import type { Points } from "../compute/kernels/core.generated.ts";
import type { Address } from "../compute/memory/heap.ts";
import { type Cells, rowsAsCells } from "../compute/points/cells.ts";
import type { PointFields } from "../compute/points/points.ts";
import type { Crew } from "../compute/threads/crew.ts";
import { publishCenters } from "../features/space.ts";
import { renumber } from "../stages/refine/renumber.ts";
import { tallySized } from "../stages/sizes/priced_search.ts";
import type { Measured } from "./finish.ts";
import type { FirstPass } from "./pass.ts";
import { tallySource } from "./reread.ts";
import type { Run } from "./run.ts";

/** What the search under limits has left. */
export interface Found {
  readonly centers: Points;
  readonly prices: readonly number[];
  /** All rows and their labels, or else a sample and null. */
  readonly rows: PointFields;
  readonly labels: Address;
  readonly earlier: Float64Array | null;
}

/** For a stream that is gone: the cost by its cells, and the sizes by its sample. */
async function estimate(
  crew: Crew,
  { cells, rows, layout }: FirstPass,
  { centers, rows: sample }: Found,
  prices: readonly number[],
): Promise<Cells> {
  const { heap } = crew, k = centers.count;
  const totals = await crew.together(tallySized, cells!, centers, prices);
  const drawn = await crew.together(
    tallySized,
    rowsAsCells(sample),
    centers,
    prices,
  );
  const counts = heap.f64(totals.rowCounts, k);
  let seen = 0, given = 0;
  heap.f64(drawn.rowCounts, k).forEach((count, c) => {
    seen += count;
    counts[c] = Math.round(seen / sample.count * rows) - given;
    given += counts[c];
  });
  heap.f64(totals.weights, k)
    .set(layout.weightColumn === null ? counts : heap.f64(drawn.weights, k));
  return totals;
}

/** As `measure`, by the labels or else by the prices, and with no further step. */
export async function measureSized(
  run: Run,
  source: ChunkSource,
  first: FirstPass,
  found: Found,
): Promise<Measured> {
  const { crew } = run, { heap } = crew, { kept, space, settings } = first;
  const { centers, labels } = found, areExact = labels !== 0;
  const held = heap.i32(labels, areExact ? found.rows.count : 0);
  const order = renumber(crew.local, centers, found.earlier);
  const prices = order.map((old) => found.prices[old]);
  const numbers = new Int32Array(centers.count);
  order.forEach((old, number) => numbers[old] = number);
  held.set(held.map((old) => numbers[old]));
  const listed = publishCenters(heap, centers, space);
  const refinedOn = kept ? "rows" : source.canReopen ? "reread" : "summary";
  const totals = await run.stage(
    "measure",
    () =>
      kept
        ? crew.together(
          tallySized,
          rowsAsCells(kept),
          centers,
          labels || prices,
        )
        : source.canReopen
        ? tallySource(run, source, settings, first, centers, prices)
        : estimate(crew, first, found, prices),
  );
  // A model leaves out the clusters that have no row.
  let inUse = 0;
  numbers.set(
    heap.f64(totals.rowCounts, centers.count).map((count) => count && inUse++),
  );
  const { minSize: min = null, maxSize: max = null } = settings;
  return {
    centers: listed,
    totals,
    refinedOn,
    isExact: refinedOn !== "summary",
    sizes: { min, max, prices, areExact },
    labels: areExact ? held.map((number) => numbers[number]) : undefined,
  };
}
