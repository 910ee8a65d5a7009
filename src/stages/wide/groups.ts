// Many centers are started in about √k groups, each on its own, so that the work
// per row grows with √k.

import { hash } from "../../base/random.ts";
import { sum } from "../../base/sums.ts";
import { pickCodes, weightsOf } from "../../compute/codes/codes.ts";
import type { Codes } from "../../compute/kernels/core.generated.ts";
import type { Address } from "../../compute/memory/heap.ts";
import type { Scope } from "../../compute/memory/scope.ts";
import type { Team } from "../../compute/threads/team.ts";
import { drawCodes, everyRow, type Subset } from "./draw.ts";
import { allocateMeans, type Means } from "./means.ts";
import { Partition } from "./partition.ts";
import { liftSketch, type Sketch, sketchRows } from "./sketch.ts";

const ROWS_PER_GROUP = 200;
const MOST_GROUPS = 256;
const GROUP_SWEEPS = 4;

/** Rows that lie together, and their share of the centers. */
export interface Group extends Subset {
  readonly k: number;
  /** The number of its first center. */
  readonly first: number;
}

/** Shares k out by cost, with from one center a group to one a row. */
function shareOut(
  k: number,
  costs: readonly number[],
  sizes: readonly number[],
): number[] {
  const shares = sizes.map((size) => Math.min(1, size));
  const claim = (g: number): number =>
    shares[g] < sizes[g] ? costs[g] / (shares[g] + 0.5) : -1;
  for (let left = k - sum(shares); left > 0; left--) {
    let best = 0;
    for (let g = 1; g < shares.length; g++) {
      if (claim(g) > claim(best)) best = g;
    }
    shares[best]++;
  }
  return shares;
}

function placeGroups(
  team: Team,
  scope: Scope,
  rows: Codes,
  count: number,
  seed: number,
): Means {
  using work = team.scope();
  const sample = drawCodes(
    team,
    work,
    rows,
    everyRow(work, rows),
    ROWS_PER_GROUP * count,
    seed,
  );
  const plan = { k: count, cellsPerCenter: 1, seed: hash(seed, 1) };
  const sketch = sketchRows(team, sample, everyRow(work, sample), plan, work);
  const means = allocateMeans(scope, sketch.cells.count, rows.stride);
  liftSketch(team, sketch, 0, means);
  if (means.count === 1) return means;
  using partition = new Partition(team, sample, means, work.i32(sample.count));
  partition.adopt();
  partition.recenter();
  partition.descend(GROUP_SWEEPS);
  return means;
}

/** Divides at least k rows into groups, and the k centers among those. */
export function formGroups(
  team: Team,
  rows: Codes,
  k: number,
  seed: number,
  owner: Scope = team.scope(),
): Group[] {
  using scope = team.scope();
  const { heap } = team, { count } = rows;
  const means = placeGroups(
    team,
    scope,
    rows,
    Math.min(
      MOST_GROUPS,
      Math.round(Math.sqrt(k)),
    ),
    seed,
  );
  using partition = new Partition(team, rows, means, scope.i32(count));
  partition.adopt();
  const members = partition.members(owner), costs = owner.f32(count);
  heap.copy(costs, partition.clusters.joinCosts, 4 * count);
  const labels = heap.i32(partition.clusters.labels, count),
    weights = weightsOf(heap, rows);
  const totals = new Array<number>(means.count).fill(0), sizes = [...totals];
  heap.f32(costs, count).forEach((cost, row) => {
    totals[labels[row]] += weights[row] * cost;
    sizes[labels[row]]++;
  });
  const starts = heap.i32(members.starts, means.count);
  let first = 0;
  return shareOut(k, totals, sizes).map((share, g) => ({
    members: members.order + 4 * starts[g],
    count: sizes[g],
    costs,
    k: share,
    first: (first += share) - share,
  })).filter(({ count }) => count > 0);
}

/** Lifts a group's start as `liftSketch` does, and writes the int32 labels of its rows. */
export function settleGroup(
  team: Team,
  rows: Codes,
  group: Group,
  sketch: Sketch,
  clusterOf: Address,
  labels: Address,
): number {
  using scope = team.scope();
  const { heap } = team, { count, first } = group;
  const means = allocateMeans(
    scope,
    Math.min(group.k, sketch.cells.count),
    rows.stride,
  );
  const cost = liftSketch(team, sketch, clusterOf, means);
  const isWhole = sketch.sample.count === count,
    local = isWhole ? sketch.cellOf : scope.i32(count);
  if (!isWhole) {
    using partition = new Partition(
      team,
      pickCodes(team, scope, rows, group.members, count),
      means,
      local,
    );
    partition.adopt();
  }
  const own = heap.i32(local, count), all = heap.i32(labels, rows.count);
  heap.i32(group.members, count).forEach((row, i) => all[row] = first + own[i]);
  return cost;
}
