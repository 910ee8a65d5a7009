// The summary: any number of rows, reduced to a bounded number of cells.

import { type Groups, Points } from "../../compute/kernels/core.generated.ts";
import type { Scope } from "../../compute/memory/scope.ts";
import {
  allocateCells,
  type Cells,
  freeCells,
} from "../../compute/points/cells.ts";
import { averageGroups, averageInOrder } from "../../compute/points/groups.ts";
import type { Team } from "../../compute/threads/team.ts";
import { project, type Projection } from "../project/project.ts";
import { splitIntoGroups, splitRoughly } from "../split/split.ts";
import { clusterIntoCells } from "../wide/cells.ts";
import { scalePoints, scalesOf, spreadGroups } from "./spread.ts";

/** Means of up to this many values in all stay in a core's own cache. */
const MOST_CACHED_VALUES = 32_768;

/** What every reduction of one summary shares. */
export interface Reduction {
  /** The most cells to keep. */
  readonly cellLimit: number;
  readonly projection: Projection;
  /** Whether to split by standardized coordinates, and to keep spreads. */
  readonly standardizes: boolean;
  /** The leading coordinates that standardizing applies to; by default, all. */
  readonly scaledDims?: number;
  /** Whether wide points get the slower, better cells that are found on codes. */
  readonly usesCodes: boolean;
}

function findGroups(
  team: Team,
  scope: Scope,
  points: Points,
  { cellLimit, projection, usesCodes }: Reduction,
  isRough: boolean,
): Groups {
  const clusters = usesCodes && points.count > cellLimit &&
    clusterIntoCells(team, scope, points, cellLimit, projection.seed);
  if (clusters) return clusters;
  const projected = project(team, scope, points, projection);
  return isRough
    ? splitRoughly(team, scope, projected, cellLimit, projection.seed)
    : splitIntoGroups(team, scope, projected, cellLimit).groups;
}

/**
 * Reduces cells to at most the limit. Groups are found in the projected space;
 * their statistics are taken in the original one. Cells that will be merged
 * again can be rough, which is quicker.
 */
export function reduceCells(
  team: Team,
  input: Cells,
  reduction: Reduction,
  isRough = false,
): Cells {
  const { standardizes, scaledDims } = reduction;
  using scope = team.scope();
  const points = scope.struct(Points, input);
  let compared = points;
  if (standardizes) {
    // The final scales are not known yet; this input's own stand in for them.
    const values = scope.f64(input.count * input.dims);
    scalePoints(team, input, scalesOf(team, input, scaledDims), values);
    compared = scope.struct(Points, { ...input, values });
  }
  const groups = findGroups(team, scope, compared, reduction, isRough);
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
