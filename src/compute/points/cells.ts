import type { Address, Heap } from "../memory/heap.ts";
import type { PointFields } from "./points.ts";

/**
 * Points that each stand for a set of rows: its mean in the original space and
 * its weight. Plain rows are cells too, with these arrays null.
 */
export interface Cells extends PointFields {
  /** Float64 rows per cell; null if each is one row. */
  readonly rowCounts: Address;
  /** Float64 weighted squared distances to the mean; null if all are 0. */
  readonly scatters: Address;
  /** The same per coordinate, kept only to standardize later; else null. */
  readonly spreads: Address;
}

/** Rows, seen as cells of one row each. */
export function rowsAsCells(rows: PointFields): Cells {
  return { ...rows, rowCounts: 0, scatters: 0, spreads: 0 };
}

/** Zeroed float64 cells in one allocation, which `freeCells` gives back. */
export function allocateCells(
  heap: Heap,
  count: number,
  dims: number,
  withSpreads = false,
): Cells {
  const values = heap.allocate(8 * count * ((withSpreads ? 2 : 1) * dims + 3));
  const weights = values + 8 * count * dims;
  heap.f64(weights, 3 * count).fill(0);
  return {
    values,
    weights,
    rowCounts: weights + 8 * count,
    scatters: weights + 16 * count,
    spreads: withSpreads ? weights + 24 * count : 0,
    count,
    dims,
    isNarrow: 0,
  };
}

export function freeCells(heap: Heap, cells: Cells): void {
  heap.free(cells.values);
}

/** The sum of the cells' scatters. */
export function totalScatter(heap: Heap, { scatters, count }: Cells): number {
  return heap.f64(scatters, count).reduce((sum, scatter) => sum + scatter, 0);
}
