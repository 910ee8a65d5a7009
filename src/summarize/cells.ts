import { Points } from "../kernels/core.generated.ts";
import type { Address, Heap } from "../memory/heap.ts";
import type { PointFields } from "../memory/points.ts";
import type { Team } from "../pool/team.ts";
import { project, type Projection } from "../project/project.ts";
import { scalePoints, scalesOf, spreadGroups } from "../space/spread.ts";
import { averageGroups, averageInOrder } from "./groups.ts";
import { splitIntoGroups, splitRoughly } from "./split.ts";

/** Means of up to this many values in all stay in a core's own cache. */
const MOST_CACHED_VALUES = 32_768;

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

/** What every reduction of one summary shares. */
export interface Reduction {
  /** The most cells to keep. */
  readonly cellLimit: number;
  readonly projection: Projection;
  /** Whether to split by standardized coordinates, and to keep spreads. */
  readonly standardizes: boolean;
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

/**
 * Reduces cells to at most the limit. Groups are found in the projected space;
 * their statistics are taken in the original one. Cells that will be merged
 * again can be rough, which is quicker.
 */
export function reduceCells(
  team: Team,
  input: Cells,
  { cellLimit, projection, standardizes }: Reduction,
  isRough = false,
): Cells {
  using scope = team.scope();
  const points = scope.struct(Points, input);
  let compared = points;
  if (standardizes) {
    // The final scales are not known yet; this input's own stand in for them.
    const values = scope.f64(input.count * input.dims);
    scalePoints(team, input, scalesOf(team, input), values);
    compared = scope.struct(Points, { ...input, values });
  }
  const projected = project(team, scope, compared, projection);
  const groups = isRough
    ? splitRoughly(team, scope, projected, cellLimit, projection.seed)
    : splitIntoGroups(team, scope, projected, cellLimit).groups;
  const cells = allocateCells(
    team.heap,
    groups.count,
    input.dims,
    standardizes,
  );
  if (isRough && groups.count * input.dims <= MOST_CACHED_VALUES) {
    const labels = scope.i32(input.count);
    team.core.labelMembers(groups.address, labels);
    averageInOrder(team, points, labels, cells, cells.scatters);
  } else averageGroups(team, points, groups, cells, cells.scatters);
  team.core.addByGroup(groups.address, input.rowCounts, cells.rowCounts);
  if (input.scatters) {
    team.core.addByGroup(groups.address, input.scatters, cells.scatters);
  }
  if (standardizes) {
    spreadGroups(team, input, groups, cells.values, cells.spreads);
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
  const joined = allocateCells(heap, count, dims, reduction.standardizes);
  let at = 0;
  for (const part of parts) {
    for (const array of ["values", "spreads"] as const) {
      if (!part[array]) continue;
      heap.copy(joined[array] + at * dims, part[array], 8 * part.count * dims);
    }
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
