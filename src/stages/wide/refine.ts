// Refinement of wide rows, on their codes. A small sample moves its centers
// freely and cheaply, so the steps run on samples that grow.

import { hash } from "../../base/random.ts";
import { sum } from "../../base/sums.ts";
import { FACT, factOfEach, weightsOf } from "../../compute/codes/codes.ts";
import { type Codes, Points } from "../../compute/kernels/core.generated.ts";
import type { Address } from "../../compute/memory/heap.ts";
import type { Scope } from "../../compute/memory/scope.ts";
import { averageLabels } from "../../compute/points/groups.ts";
import {
  allocatePoints,
  copyPoints,
  type PointFields,
} from "../../compute/points/points.ts";
import type { Team } from "../../compute/threads/team.ts";
import { drawCodes, everyRow } from "./draw.ts";
import { allocateMeans, toMeans, writeCenters } from "./means.ts";
import { Partition, type Sphere } from "./partition.ts";
import { relocate } from "./relocate.ts";
import type { CodedRows } from "./rows.ts";

/** Rounding may be this share of the cost: of the rows', and of the centers'. */
const MOST_ROW_NOISE = 0.25;
const MOST_CENTER_NOISE = 0.01;
/** Sweeps end once one saves this share of what a relocation must. */
const SWEEP_SHARE = 0.02;
const SWEEPS_AFTER_RELOCATING = 2;

/** A fresh shortlist for each row, and the moves that follow. */
export interface Round {
  /** The nearby centers that a row sees, or null if it sees all. */
  readonly vicinity: number | null;
  readonly sweeps: number;
  /** The most times that centers are then moved to other clusters. */
  readonly relocations: number;
}

/** The rounds on one sample. */
export interface Stage {
  /** About how many rows, or null for all. */
  readonly rows: number | null;
  readonly rounds: readonly Round[];
  /** A round on all centers that saves no more than this share of the cost is the last. */
  readonly lastGain: number;
}

export interface CodePlan {
  /** The last is on all rows. */
  readonly stages: readonly Stage[];
  /** Relocations go on while they save more than this share of the cost. */
  readonly tolerance: number;
  /** Whether rows and centers lie at length 1 from 0. */
  readonly isOnSphere: boolean;
  readonly seed: number;
}

/** Int32 labels for the rows of the first stage, or centers. */
export type CodeStart =
  | { readonly sample: Codes; readonly labels: Address; readonly k: number }
  | { readonly centers: Points };

/** Centers, and the clusters that they are the means of. All live until the run ends. */
export interface CodeClusters {
  readonly centers: Points;
  readonly labels: Address;
  /** About each cluster's cost, up to a common factor. */
  readonly costs: Float64Array;
}

/** The rows of one stage. */
export function drawStage(
  team: Team,
  rows: Codes,
  { stages, seed }: CodePlan,
  stage: number,
  owner: Scope = team.scope(),
): Codes {
  const size = stages[stage].rows;
  if (size === null) return rows;
  using scope = team.scope();
  return drawCodes(team, owner, rows, everyRow(scope, rows), size, seed);
}

function unitSphere(
  team: Team,
  scope: Scope,
  { grid, dims }: CodedRows,
): Sphere {
  const middle = copyPoints(scope, new Float64Array(dims), dims);
  return {
    pole: toMeans(team, scope, middle, grid).values,
    radius: 1 / grid.unit,
  };
}

/** Whether the codes still tell the rows of a cluster from those of the next. */
function isFineEnough(partition: Partition): boolean {
  const { team: { heap }, rows, means, clusters, centers } = partition;
  const sizes = heap.i32(clusters.sizes, means.count),
    labels = heap.i32(clusters.labels, rows.count);
  const rowErrors = factOfEach(heap, rows, FACT.error),
    centerErrors = factOfEach(heap, centers, FACT.error);
  let rowNoise = 0, centerNoise = 0;
  weightsOf(heap, rows).forEach((weight, row) => {
    if (sizes[labels[row]] === 1) return;
    rowNoise += weight * rowErrors[row] ** 2;
    centerNoise += weight * centerErrors[labels[row]] ** 2;
  });
  const cost = sum(partition.costs());
  return rowNoise < MOST_ROW_NOISE * cost &&
    centerNoise < MOST_CENTER_NOISE * cost;
}

/** Returns false as soon as the codes prove too coarse. */
function runStage(
  partition: Partition,
  { rounds, lastGain }: Stage,
  isListed: boolean,
  tolerance: number,
  seed: number,
): boolean {
  let least = 0, mayRelocate = true;
  for (const [i, { vicinity, sweeps, relocations }] of rounds.entries()) {
    if (i > 0 || !isListed) {
      if (vicinity === null) partition.listFromAll();
      else partition.listFromVicinities(vicinity);
    }
    if (i > 0 && vicinity !== null) {
      // A row that went to the wrong group has its center far from its vicinity.
      partition.listCostliestFromAll(vicinity / partition.means.count);
    }
    let gain = partition.descend(sweeps, SWEEP_SHARE * least);
    if (i === 0 && !isFineEnough(partition)) return false;
    const cost = sum(partition.costs());
    least = tolerance * cost;
    // A trial costs as much as a vicinity, and much less than seeing all centers.
    mayRelocate ||= vicinity === null;
    for (let done = 0; mayRelocate && done < relocations; done++) {
      const saved = relocate(partition, hash(hash(seed, i), done));
      if (saved !== null) {
        gain += saved + partition.descend(SWEEPS_AFTER_RELOCATING);
      }
      mayRelocate = saved !== null && saved > least;
    }
    if (vicinity === null && gain <= lastGain * cost) break;
  }
  return isFineEnough(partition);
}

/**
 * Refines a start, or returns null if codes are too coarse for these clusters.
 * The centers end as the means of `exact`, if the rows themselves are at hand.
 */
export function refineCodes(
  team: Team,
  rows: CodedRows,
  exact: PointFields | null,
  start: CodeStart,
  plan: CodePlan,
): CodeClusters | null {
  using scope = team.scope();
  const { codes, grid, dims } = rows,
    owner = team.scope(),
    hasLabels = "labels" in start;
  const means = hasLabels
    ? allocateMeans(scope, start.k, codes.stride)
    : toMeans(team, scope, start.centers, grid);
  const sphere = plan.isOnSphere ? unitSphere(team, scope, rows) : null;
  let labels = hasLabels ? start.labels : 0,
    costs: Float64Array = new Float64Array();
  for (const [i, stage] of plan.stages.entries()) {
    using work = team.scope();
    const isGiven = hasLabels && i === 0, isLast = i === plan.stages.length - 1;
    const sample = isGiven
      ? start.sample
      : drawStage(team, codes, plan, i, work);
    if (!isGiven) labels = (isLast ? owner : work).i32(sample.count);
    using partition = new Partition(team, sample, means, labels, sphere);
    if (!isGiven) partition.adopt();
    partition.recenter();
    if (
      !runStage(partition, stage, !isGiven, plan.tolerance, hash(plan.seed, i))
    ) return null;
    costs = partition.costs();
    team.report((i + 1) / plan.stages.length);
  }
  if (team.heap.f64(means.weights, means.count).includes(0)) return null;
  const centers = allocatePoints(owner, means.count, dims);
  if (exact) averageLabels(team, scope.struct(Points, exact), labels, centers);
  else writeCenters(team.heap, means, grid, centers);
  return { centers, labels, costs };
}
