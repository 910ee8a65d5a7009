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
import { Instance } from "./instance.ts";
import type { Solution } from "./jv.ts";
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

/** Repairs the solution that a search kept to k centers, and records its facts. */
export function repairedChoice(
  team: Team,
  owner: Scope,
  instance: Instance,
  { solution, steps, dual }: PriceSearch,
  k: number,
): Choice {
  const { clients, candidates, fixed } = instance;
  const { labels, cost } = labelClients(team, owner, instance, solution, k);
  const facts = {
    dims: clients.dims,
    cells: clients.count,
    candidates: candidates.count,
    steps,
    price: solution.price,
    opened: (fixed?.count ?? 0) + solution.opened.length,
    cost,
    dual,
  };
  return { labels, k, facts };
}

/** Exactly k centers. */
export interface Goal {
  readonly k: number;
  readonly priceSteps: number;
  /** Centers in the clients' space that count towards k, and cost no price. */
  readonly fixed?: Points;
}

/** Lets JV(δ) choose the clusters that refinement starts from. */
export function chooseCenters(
  team: Team,
  clients: Points,
  { points, price }: Candidates,
  { k, priceSteps, fixed }: Goal,
  owner: Scope = team.scope(),
): Choice {
  using instance = new Instance(team, clients, points, fixed);
  const free = k - (fixed?.count ?? 0);
  const search = searchPrice(team, instance, free, price, priceSteps);
  return repairedChoice(team, owner, instance, search, k);
}

/** With no more cells than k, each is a distinct row and a cluster of its own. */
export function clusterEachCell(team: Team, { count, dims }: Points): Choice {
  const labels = team.scope().i32(count);
  team.heap.i32(labels, count).forEach((_, i, all) => all[i] = i);
  const sizes = { dims, cells: count, candidates: count, opened: count };
  const facts = { ...sizes, steps: 0, price: 0, cost: 0, dual: 0 };
  return { labels, k: count, facts };
}
