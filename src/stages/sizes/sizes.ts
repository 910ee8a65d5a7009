// Clusters within limits on their sizes: from free centers to centers, prices and
// labels. docs/sizes.md has the method.

import { hash, seededRandom } from "../../base/random.ts";
import type { Points } from "../../compute/kernels/core.generated.ts";
import type { Address } from "../../compute/memory/heap.ts";
import type { Scope } from "../../compute/memory/scope.ts";
import {
  pickPoints,
  type PointFields,
  valuesOf,
} from "../../compute/points/points.ts";
import type { Team } from "../../compute/threads/team.ts";
import { descend, type Descent, moveCenters } from "./descend.ts";
import { Packing } from "./packing.ts";
import { checkpoint, search, type SearchPlan } from "./search.ts";
import { type Limits, Transport } from "./transport.ts";

export interface SizesPlan {
  readonly limits: Limits;
  /** So many searches on cells are compared on the rows. */
  readonly starts: number;
  readonly onCells: SearchPlan;
  readonly onRows: SearchPlan;
  /** The last descent, which holds the limits exactly. */
  readonly polish: Descent;
  /** The most work for packing weighted rows. */
  readonly packingWork: number;
}

/** A list is short, so no point may be heavier than this share of a cluster. */
const HEAVIEST_CELL = 0.5;
const MOST_PACKINGS = 8;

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

/** Labels each point with the cluster that has the most of it. */
function roundShares({ ids, flows, length }: Transport, out: Int32Array): void {
  for (let row = 0, first = 0; row < out.length; row++, first += length) {
    let best = first;
    for (let at = first + 1; at < first + length; at++) {
      if (flows[at] > flows[best]) best = at;
    }
    out[row] = ids[best];
  }
}

/** Sets the shares to whole rows. */
function adopt(transport: Transport, labels: Int32Array): void {
  const { ids, flows, loads, length, points, team } = transport;
  const weights = team.heap.f64(points.weights, points.count);
  flows.fill(0);
  loads.fill(0);
  labels.forEach((own, row) => {
    let at = row * length;
    while (at < (row + 1) * length - 1 && ids[at] !== own) at++;
    ids[at] = own;
    loads[own] += flows[at] = weights[row];
  });
}

/** Packs whole rows, and moves the centers along. The labels may be a miss. */
function pack(transport: Transport, plan: SizesPlan, labels: Int32Array): void {
  const first = new Packing(transport, labels), { packingWork } = plan;
  first.repair(packingWork, seededRandom(plan.onRows.seed));
  for (let round = 0; first.breach === 0; round++) {
    adopt(transport, labels);
    moveCenters(transport, plan.polish.radius);
    if (round === MOST_PACKINGS) return;
    if (!new Packing(transport, labels).improve(packingWork / 8)) return;
  }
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
  team.report(0.5);
  if (binds) search(transport, plan.onRows);
  descend(transport, plan.polish);
  team.report(0.9);
  transport.solveFully();
  if (labels) {
    const out = team.heap.i32(labels, rows.count);
    roundShares(transport, out);
    if (rows.weights) pack(transport, plan, out);
  }
  return [...transport.prices.subarray(0, k)];
}

/** Repeats centers until there are k, as equal rows may have to part. */
export function padCenters(scope: Scope, centers: Points, k: number): Points {
  const chosen = Array.from({ length: k }, (_, c) => c % centers.count);
  return pickPoints(scope, centers, chosen);
}
