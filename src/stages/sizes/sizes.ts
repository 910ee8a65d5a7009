// Clusters within limits on their sizes: from free centers to centers, prices and
// labels. docs/internals/algorithm.md has the method.

import { hash } from "../../base/random.ts";
import type { Points } from "../../compute/kernels/core.generated.ts";
import type { Address } from "../../compute/memory/heap.ts";
import type { Scope } from "../../compute/memory/scope.ts";
import {
  pickPoints,
  type PointFields,
  valuesOf,
} from "../../compute/points/points.ts";
import type { Team } from "../../compute/threads/team.ts";
import { balanceGreedily, descend, type Descent } from "./descend.ts";
import type { Limits } from "./limits.ts";
import { checkpoint, search, type SearchPlan } from "./search.ts";
import { Transport } from "./transport.ts";
import { packWholeRows, roundShares } from "./whole_rows.ts";

export interface SizesPlan {
  readonly limits: Limits;
  /** So many searches on cells are compared on the rows. */
  readonly starts: number;
  /** Whether rows without cells get a few greedy steps first. */
  readonly startsGreedily: boolean;
  readonly onCells: SearchPlan;
  readonly onRows: SearchPlan;
  /** The last descent, which holds the limits exactly. */
  readonly polish: Descent;
  /** The most work for packing weighted rows. */
  readonly packingWork: number;
}

/** A list is short, so no point may be heavier than this share of a cluster. */
const HEAVIEST_CELL = 0.5;

/** The points, with each heavy one as several light ones. */
function divideHeavy(scope: Scope, points: PointFields, k: number): Points {
  const weights = scope.heap.f64(points.weights, points.count);
  const most = HEAVIEST_CELL * weights.reduce((sum, it) => sum + it) / k;
  const parts = weights.map((weight) => Math.ceil(weight / most));
  const chosen = [...parts].flatMap((count, i) => Array(count).fill(i));
  const divided = pickPoints(scope, points, chosen);
  scope.heap.f64(divided.weights, divided.count)
    .set(chosen.map((i) => weights[i] / parts[i]));
  return divided;
}

/** Cells can misjudge close solutions, so the rows choose among several. */
function startOnCells(
  transport: Transport,
  cells: PointFields,
  plan: SizesPlan,
): void {
  const { team, centers, limits } = transport, { starts, onCells } = plan;
  using scope = team.scope();
  const points = divideHeavy(scope, cells, centers.count);
  const values = valuesOf(team.heap, centers), free = values.slice();
  let least = Infinity, toBest: (() => void) | undefined;
  for (let start = 0; start < starts; start++) {
    using room = team.scope();
    values.set(free);
    const coarse = new Transport(team, room, points, centers, limits);
    search(coarse, { ...onCells, seed: hash(onCells.seed, start) });
    transport.prices.set(coarse.prices);
    transport.measure();
    transport.age = Infinity;
    if (starts === 1) return;
    const cost = descend(transport, onCells.descent, least);
    if (cost < least) [least, toBest] = [cost, checkpoint(transport)];
  }
  toBest?.();
}

/**
 * Moves the centers to where they serve best under the limits, and returns their
 * prices. If `labels` is given, each row's cluster is written there. For rows
 * without weights, these are optimal for the centers.
 */
export function fitWithinLimits(
  team: Team,
  rows: PointFields,
  cells: PointFields | null,
  centers: Points,
  plan: SizesPlan,
  labels: Address,
): number[] {
  using scope = team.scope();
  const { limits } = plan, k = centers.count;
  const transport = new Transport(team, scope, rows, centers, limits);
  transport.relist();
  // Limits that the free clusters meet leave nothing to search for.
  const binds = !transport.isWithinLimits();
  if (binds && cells) startOnCells(transport, cells, plan);
  if (binds && !cells && plan.startsGreedily) {
    balanceGreedily(transport, plan.polish.radius);
  }
  team.report(0.5);
  if (binds) search(transport, plan.onRows);
  descend(transport, plan.polish);
  team.report(0.9);
  transport.solveFully();
  const prices = [...transport.prices.subarray(0, k)];
  if (!labels) return prices;
  const { onRows: { descent, seed }, packingWork } = plan;
  team.heap.i32(labels, rows.count).set(
    rows.weights
      ? packWholeRows(transport, descent, packingWork, seed)
      : roundShares(transport),
  );
  return prices;
}

/** Repeats centers until there are k, as equal rows may have to part. */
export function padCenters(scope: Scope, centers: Points, k: number): Points {
  const chosen = Array.from({ length: k }, (_, c) => c % centers.count);
  return pickPoints(scope, centers, chosen);
}
