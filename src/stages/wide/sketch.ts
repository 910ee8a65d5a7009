// The way from some codes to the clients of JV(δ), and from its choice to means.

import { sum } from "../../base/sums.ts";
import { decodePoints } from "../../compute/codes/codes.ts";
import type { Codes, Points } from "../../compute/kernels/core.generated.ts";
import type { Address } from "../../compute/memory/heap.ts";
import type { Scope } from "../../compute/memory/scope.ts";
import { averageGroups } from "../../compute/points/groups.ts";
import { allocatePoints } from "../../compute/points/points.ts";
import type { Team } from "../../compute/threads/team.ts";
import { project, projectedDims } from "../project/project.ts";
import { splitIntoGroups } from "../split/split.ts";
import { drawCodes, type Subset } from "./draw.ts";
import type { Means } from "./means.ts";
import { Partition } from "./partition.ts";

const ROWS_PER_CENTER = 12;
const LEAST_ROWS = 256;
const LEAST_CELLS = 32;
const SETTLING_SWEEPS = 3;

/** A sample of rows, and its summary in the projected space. */
export interface Sketch {
  readonly sample: Codes;
  /** An int32 cell number per row of the sample. */
  readonly cellOf: Address;
  readonly cells: Points;
  /** The cost that lies within the cells. */
  readonly scatter: number;
}

/** What a sketch is for. */
export interface SketchPlan {
  readonly k: number;
  readonly cellsPerCenter: number;
  readonly seed: number;
}

export function sketchRows(
  team: Team,
  rows: Codes,
  subset: Subset,
  { k, cellsPerCenter, seed }: SketchPlan,
  owner: Scope = team.scope(),
): Sketch {
  using scope = team.scope();
  const size = Math.max(LEAST_ROWS, ROWS_PER_CENTER * k);
  const sample = drawCodes(team, owner, rows, subset, size, seed);
  const projected = project(team, scope, decodePoints(team, scope, sample), {
    dims: projectedDims(k),
    seed,
  });
  const limit = cellsPerCenter === 1
    ? k
    : Math.max(LEAST_CELLS, cellsPerCenter * k);
  const { groups } = splitIntoGroups(team, scope, projected, limit);
  const cells = allocatePoints(owner, groups.count, projected.dims),
    cellOf = owner.i32(sample.count);
  const scatters = scope.f64(groups.count);
  averageGroups(team, projected, groups, cells, scatters);
  team.core.labelMembers(groups.address, cellOf);
  return {
    sample,
    cellOf,
    cells,
    scatter: sum(team.heap.f64(scatters, groups.count)),
  };
}

/**
 * Sets the means from an int32 cluster number per cell, or from the cells alone
 * if that is null, and lets them settle on the sample. Returns about its cost.
 */
export function liftSketch(
  team: Team,
  { sample, cellOf, cells }: Sketch,
  clusterOf: Address,
  means: Means,
): number {
  if (clusterOf) {
    const clusters = team.heap.i32(clusterOf, cells.count);
    team.heap.i32(cellOf, sample.count).forEach((cell, i, all) =>
      all[i] = clusters[cell]
    );
  }
  using partition = new Partition(team, sample, means, cellOf);
  partition.recenter();
  if (means.count === 1) return 0;
  partition.listFromAll();
  partition.descend(SETTLING_SWEEPS);
  return sum(partition.costs());
}
