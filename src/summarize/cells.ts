import { Points } from "../kernels/core.generated.ts";
import type { Address, Heap } from "../memory/heap.ts";
import type { PointFields } from "../memory/points.ts";
import type { Team } from "../pool/team.ts";
import { project, type Projection } from "../project/project.ts";
import { averageGroups, splitIntoGroups } from "./groups.ts";

/**
 * Points that each stand for a set of rows: its mean in the original space and
 * its weight. Plain rows are cells too, with both arrays null.
 */
export interface Cells extends PointFields {
  /** Float64 rows per cell; null if each is one row. */
  readonly rowCounts: Address;
  /** Float64 weighted squared distances to the mean; null if all are 0. */
  readonly scatters: Address;
}

/** What every reduction of one summary shares. */
export interface Reduction {
  /** The most cells to keep. */
  readonly cellLimit: number;
  readonly projection: Projection;
}

/** Rows, seen as cells of one row each. */
export function rowsAsCells(rows: PointFields): Cells {
  return { ...rows, rowCounts: 0, scatters: 0 };
}

/** Zeroed float64 cells in one allocation, which `freeCells` gives back. */
export function allocateCells(heap: Heap, count: number, dims: number): Cells {
  const values = heap.allocate(8 * count * (dims + 3));
  const weights = values + 8 * count * dims;
  heap.f64(weights, 3 * count).fill(0);
  return {
    values,
    weights,
    rowCounts: weights + 8 * count,
    scatters: weights + 16 * count,
    count,
    dims,
    isNarrow: 0,
  };
}

export function freeCells(heap: Heap, cells: Cells): void {
  heap.free(cells.values);
}

/**
 * Reduces cells to at most the limit. Groups are found in the projected space;
 * their statistics are taken in the original one.
 */
export function reduceCells(
  team: Team,
  input: Cells,
  { cellLimit, projection }: Reduction,
): Cells {
  using scope = team.scope();
  const points = scope.struct(Points, input);
  const projected = project(team, scope, points, projection);
  const { groups } = splitIntoGroups(team, scope, projected, cellLimit);
  const cells = allocateCells(team.heap, groups.count, input.dims);
  averageGroups(team, points, groups, cells, cells.scatters);
  team.core.addByGroup(groups.address, input.rowCounts, 0, cells.rowCounts);
  if (input.scatters) {
    team.core.addByGroup(groups.address, input.scatters, 0, cells.scatters);
  }
  return cells;
}

/** Reduces several summaries to one, and frees them. Their order matters. */
export function mergeCells(
  team: Team,
  parts: readonly Cells[],
  reduction: Reduction,
): Cells {
  if (parts.length === 1 && parts[0].count <= reduction.cellLimit) {
    return parts[0];
  }
  const { heap } = team, { dims } = parts[0];
  const count = parts.reduce((sum, part) => sum + part.count, 0);
  const joined = allocateCells(heap, count, dims);
  let at = 0;
  for (const part of parts) {
    heap.copy(joined.values + at * dims, part.values, 8 * part.count * dims);
    for (const array of ["weights", "rowCounts", "scatters"] as const) {
      heap.copy(joined[array] + at, part[array], 8 * part.count);
    }
    at += 8 * part.count;
    freeCells(heap, part);
  }
  const merged = reduceCells(team, joined, reduction);
  freeCells(heap, joined);
  return merged;
}

/** The sum of the cells' scatters. */
export function totalScatter(heap: Heap, { scatters, count }: Cells): number {
  return heap.f64(scatters, count).reduce((sum, scatter) => sum + scatter, 0);
}
