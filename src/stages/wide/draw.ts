import { hash } from "../../base/random.ts";
import {
  countUp,
  FACT,
  factOfEach,
  pickCodes,
} from "../../compute/codes/codes.ts";
import type { Codes } from "../../compute/kernels/core.generated.ts";
import type { Address } from "../../compute/memory/heap.ts";
import type { Scope } from "../../compute/memory/scope.ts";
import type { Team } from "../../compute/threads/team.ts";

/** Some of a set of codes: their int32 numbers, and a float32 cost for every code. */
export interface Subset {
  readonly members: Address;
  readonly count: number;
  readonly costs: Address;
}

/** All the rows, with their squared distances from the origin as costs. */
export function everyRow(scope: Scope, rows: Codes): Subset {
  const { count } = rows, costs = scope.f32(count);
  scope.heap.f32(costs, count).set(factOfEach(scope.heap, rows, FACT.squares));
  return { members: countUp(scope, count), count, costs };
}

/**
 * About `size` rows of a subset, weighted to stand for all of it. Half of a row's
 * chance follows its weight and half its cost, so that far rows are not missed.
 * Under one seed, a larger sample holds every smaller one.
 */
export function drawCodes(
  team: Team,
  scope: Scope,
  rows: Codes,
  subset: Subset,
  size: number,
  seed: number,
): Codes {
  const { heap } = team, { count } = subset;
  if (size >= count) return pickCodes(team, scope, rows, subset.members, count);
  const members = heap.i32(subset.members, count),
    costs = heap.f32(subset.costs, rows.count);
  const weights = rows.weights ? heap.f64(rows.weights, rows.count) : null;
  let mass = 0, cost = 0;
  for (let i = 0; i < count; i++) {
    const weight = weights ? weights[members[i]] : 1;
    mass += weight;
    cost += weight * costs[members[i]];
  }
  const byWeight = size / 2 / mass, byCost = cost > 0 ? size / 2 / cost : 0;
  const chosen: number[] = [], drawnWeights: number[] = [];
  for (let i = 0; i < count; i++) {
    const row = members[i], weight = weights ? weights[row] : 1;
    const chance = Math.min(1, weight * (byWeight + byCost * costs[row]));
    if (hash(seed, row) >= chance * 2 ** 32) continue;
    chosen.push(row);
    drawnWeights.push(weight / chance);
  }
  const sample = pickCodes(
    team,
    scope,
    rows,
    scope.intsOf(chosen),
    chosen.length,
  );
  heap.f64(sample.weights, chosen.length).set(drawnWeights);
  return sample;
}
