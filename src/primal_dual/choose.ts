// The tasks that lead from a summary to k starting centers. What they allocate
// for each other lives until the run ends.
import {
  buildCandidates,
  type CandidatePlan,
  type Candidates,
} from "../candidates/candidates.ts";
import { Points } from "../kernels/core.generated.ts";
import type { Address } from "../memory/heap.ts";
import { pickPoints } from "../memory/points.ts";
import type { PrimalDualFacts } from "../model.ts";
import type { Team } from "../pool/team.ts";
import { project, type Projection } from "../project/project.ts";
import { labelExactly } from "../refine/clustering.ts";
import type { Cells } from "../summarize/cells.ts";
import { Instance } from "./instance.ts";
import { searchPrice } from "./price_search.ts";
import { repairToK } from "./repair.ts";

/** The clusters that JV(δ) chose. */
export interface Choice {
  /** An int32 cluster number per cell. */
  readonly labels: Address;
  readonly facts: PrimalDualFacts;
}

export function projectCells(
  team: Team,
  cells: Cells,
  projection: Projection,
): Points {
  const scope = team.scope();
  return project(team, scope, scope.struct(Points, cells), projection);
}

export function buildCandidatesTask(
  team: Team,
  clients: Points,
  plan: CandidatePlan,
): Candidates {
  return buildCandidates(team, team.scope(), clients, plan);
}

/** Runs JV(δ) at a series of prices, and repairs the nearest solution to k. */
export function chooseCenters(
  team: Team,
  clients: Points,
  candidates: Candidates,
  k: number,
  mostSteps: number,
): Choice {
  using scope = team.scope();
  using instance = new Instance(team, clients, candidates.points);
  const { solution, steps, dual } = searchPrice(
    team,
    instance,
    k,
    candidates.price,
    mostSteps,
  );
  const opened = repairToK(team, instance, solution.opened, k);
  // A copy gets no client, so labelling moves it onto the costliest one.
  while (opened.length < k) opened.push(opened[0]);
  const centers = pickPoints(scope, candidates.points, opened);
  const labels = team.scope().i32(clients.count);
  const costsAt = scope.f64(clients.count);
  labelExactly(team, { points: clients, labels, centers }, costsAt);
  const weights = team.heap.f64(clients.weights, clients.count);
  const cost = team.heap.f64(costsAt, clients.count)
    .reduce((sum, distance, j) => sum + weights[j] * distance, 0);
  const facts = {
    dims: clients.dims,
    cells: clients.count,
    candidates: candidates.points.count,
    steps,
    price: solution.price,
    opened: solution.opened.length,
    cost,
    dual,
  };
  return { labels, facts };
}
