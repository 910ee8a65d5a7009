import { DualmeansError } from "../base/errors.ts";
import { quote } from "../base/text/messages.ts";
import type { ChunkSource, FeatureLayout } from "../base/types/chunk.ts";
import type { Points } from "../compute/kernels/core.generated.ts";
import type { Heap } from "../compute/memory/heap.ts";
import { tally } from "../compute/nearest/tally.ts";
import {
  allocateCells,
  type Cells,
  freeCells,
  rowsAsCells,
} from "../compute/points/cells.ts";
import { type PointFields, valuesOf } from "../compute/points/points.ts";
import { numericOf } from "../features/encodings/categories.ts";
import { Screen } from "../features/screen.ts";
import { isPlain } from "../features/space.ts";
import { storedLayout } from "../features/stored_rows.ts";
import { tallySized } from "../stages/sizes/priced_search.ts";
import type { FirstPass } from "./pass.ts";
import { planSummary } from "./plan.ts";
import { RowBlocks } from "./row_blocks.ts";
import type { Run } from "./run.ts";
import type { Settings } from "./settings.ts";

/** Adds one block's tally to the running one, and frees it. */
export function addTally(heap: Heap, totals: Cells, part: Cells): void {
  const { count, dims } = totals;
  for (const array of ["weights", "rowCounts", "scatters"] as const) {
    const sums = heap.f64(totals[array], count);
    heap.f64(part[array], count).forEach((value, c) => sums[c] += value);
  }
  const means = valuesOf(heap, totals), partMeans = valuesOf(heap, part);
  const weights = heap.f64(totals.weights, count);
  heap.f64(part.weights, count).forEach((weight, c) => {
    if (weight === 0) return;
    const share = weight / weights[c];
    for (let i = c * dims; i < (c + 1) * dims; i++) {
      means[i] = share === 1
        ? partMeans[i]
        : means[i] + share * (partMeans[i] - means[i]);
    }
  });
  freeCells(heap, part);
}

export function sourceChanged(what: string): DualmeansError {
  return new DualmeansError(
    "SOURCE_CHANGED",
    `The source gave ${what} when it was read again. Keep it unchanged ` +
      "during the run, or pass it as a stream to read it once.",
  );
}

export function refuseUnseen(_row: number, column: string): never {
  throw sourceChanged(`a new category in ${quote(column)}`);
}

/** Refuses rows whose numbers are not those of the points of the first read. */
export function checkUnchanged(
  rows: FeatureLayout,
  points: FeatureLayout,
): void {
  const [now, before] = [rows, points].map((layout) =>
    JSON.stringify([numericOf(layout), layout.fitsFloat32])
  );
  if (now !== before) throw sourceChanged("other columns");
}

/**
 * Reads the source again, and tallies its rows by nearest center, with means.
 * With `prices` it goes by those, and leaves out the means.
 * Unless `first.rows` is null, it must give just that many.
 */
export async function tallySource(
  run: Run,
  source: ChunkSource,
  settings: Settings,
  first: Pick<FirstPass, "layout" | "space"> & { readonly rows: number | null },
  centers: Points,
  prices?: readonly number[],
): Promise<Cells> {
  const { crew } = run, { heap } = crew, { space } = first;
  const layout = storedLayout(
    first.layout,
    !isPlain(space),
  );
  // Not `using`: after a failure, workers may still be reading these blocks.
  const scope = crew.local.scope();
  const totals = allocateCells(heap, centers.count, centers.dims);
  const screen = new Screen(crew.local, settings.missing, space, refuseUnseen);
  const { blockRows } = planSummary(settings, layout.dims);
  const tallyOn = (
    way: "solo" | "together",
    rows: PointFields,
  ): Promise<Cells> =>
    prices
      ? crew[way](tallySized, rowsAsCells(rows), centers, prices)
      : crew[way](tally, rowsAsCells(rows), centers, true);
  let added: Promise<void> = Promise.resolve();
  const sizes = { blockRows, keptRows: 0 };
  const blocks = new RowBlocks(run, scope, screen, layout, sizes, (block) => {
    const part = tallyOn("solo", block);
    // Rounding depends on order, so add by block number, never by arrival.
    return added = Promise.all([part, added])
      .then(([cells]) => addTally(heap, totals, cells));
  });
  run.rows = 0;
  for await (const chunk of source.open(run.readRequest(settings))) {
    run.signal.throwIfAborted();
    checkUnchanged(chunk.layout, first.layout);
    await blocks.write(chunk);
  }
  const last = await blocks.finish();
  if (first.rows !== null && blocks.count !== first.rows) {
    throw sourceChanged(`${blocks.count} rows instead of ${first.rows}`);
  }
  if (last.count > 0) {
    addTally(heap, totals, await tallyOn("together", last));
  }
  scope[Symbol.dispose]();
  return totals;
}
