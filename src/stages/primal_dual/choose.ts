// From clients and candidates to k starting centers, by JV(δ). The result lives
// until the run ends.

import type { PrimalDualFacts } from "../../base/types/model.ts";
import { Points } from "../../compute/kernels/core.generated.ts";
import type { Address } from "../../compute/memory/heap.ts";
import type { Scope } from "../../compute/memory/scope.ts";
import { pickPoints } from "../../compute/points/points.ts";
import type { Team } from "../../compute/threads/team.ts";
import type { Candidates } from "../candidates/candidates.ts";
import { labelExactly } from "../refine/clustering.ts";
import { Instance, USUAL_LIST_LENGTH } from "./instance.ts";
import { type Solution, solveAtPrice } from "./jv.ts";
import { type PriceSearch, searchPrice } from "./price_search.ts";
import { repairToK } from "./repair.ts";

/** The clusters that JV(δ) chose. */
export interface Choice {
  /** An int32 cluster number per cell. */
  readonly labels: Address;
  readonly k: number;
  readonly facts: PrimalDualFacts;
}

/** Repairs a solution to k centers, and labels each client with the nearest. */
export function labelClients(
  team: Team,
  scope: Scope,
  instance: Instance,
  solution: Solution,
  k: number,
): { labels: Address; cost: number } {
  using work = team.scope();
  const { clients, candidates, fixed } = instance, { count } = clients;
  const opened = repairToK(team, instance, solution.opened, k);
  // A copy gets no client, so labelling moves it onto the costliest one.
  while (opened.length < k) opened.push(opened[0]);
  const centers = pickPoints(work, candidates, opened);
  const labels = scope.i32(count), costs = work.f64(count);
  labelExactly(team, { points: clients, labels, centers, fixed }, costs);
  const weights = team.heap.f64(clients.weights, count);
  const cost = team.heap.f64(costs, count)
    .reduce((sum, distance, j) => sum + weights[j] * distance, 0);
  return { labels, cost };
}

/** Exactly k centers, or as many as a penalty opens, up to k. */
export interface Goal {
  readonly k: number;
  readonly penalty: number | undefined;
  readonly priceSteps: number;
  /** Centers in the clients' space that count towards k, and cost no price. */
  readonly fixed?: Points;
}

function payPenalty(
  team: Team,
  instance: Instance,
  price: number,
  most: number,
): PriceSearch & { k: number } {
  const solution = solveAtPrice(team, instance, price);
  const fixed = instance.fixed?.count ?? 0;
  const paid = Math.min(
    most - fixed,
    solution.opened.length,
    instance.clients.count,
  );
  return {
    solution,
    k: fixed + paid,
    steps: 1,
    dual: Math.max(0, solution.dualSum - price * paid),
  };
}

/** Lets JV(δ) choose the clusters that refinement starts from. */
export function chooseCenters(
  team: Team,
  clients: Points,
  candidates: Candidates,
  goal: Goal,
  owner: Scope = team.scope(),
): Choice {
  using instance = new Instance(
    team,
    clients,
    candidates.points,
    USUAL_LIST_LENGTH,
    goal.fixed,
  );
  const fixed = goal.fixed?.count ?? 0;
  const { solution, steps, dual, k } = goal.penalty === undefined
    ? {
      ...searchPrice(
        team,
        instance,
        goal.k - fixed,
        candidates.price,
        goal.priceSteps,
      ),
      k: goal.k,
    }
    : payPenalty(team, instance, goal.penalty, goal.k);
  const { labels, cost } = labelClients(
    team,
    owner,
    instance,
    solution,
    k,
  );
  const facts = {
    dims: clients.dims,
    cells: clients.count,
    candidates: instance.candidates.count,
    steps,
    price: solution.price,
    opened: fixed + solution.opened.length,
    cost,
    dual,
  };
  return { labels, k, facts };
}

/** With no more cells than k, each is a distinct row and a cluster of its own. */
export function clusterEachCell(team: Team, { count, dims }: Points): Choice {
  const labels = team.scope().i32(count);
  team.heap.i32(labels, count).forEach((_, i, all) => all[i] = i);
  const sizes = { dims, cells: count, candidates: count, opened: count };
  const facts = { ...sizes, steps: 0, price: 0, cost: 0, dual: 0 };
  return { labels, k: count, facts };
}
