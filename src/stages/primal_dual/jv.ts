import { Duals } from "../../compute/kernels/core.generated.ts";
import type { Scope } from "../../compute/memory/scope.ts";
import type { Team } from "../../compute/threads/team.ts";
import type { Instance } from "./instance.ts";

/** The pruning radius of Grandoni, Ostrovsky, Rabani, Schulman and Venkat. */
export const DELTA =
  (2 + Math.cbrt(3 - 2 * Math.SQRT2) + Math.cbrt(3 + 2 * Math.SQRT2)) / 2;

/** The approximation factor that `DELTA` gives. */
export const RHO = (1 + Math.sqrt(DELTA)) ** 2;

// As in the kernels' `State`.
const WAITING = 0;
const OPEN = 2;
const KEPT = 3;

/** The outcome of JV(δ) at one price. */
export interface Solution {
  readonly price: number;
  /** A feasible dual, one value per client. */
  readonly alphas: Float64Array;
  /** Σ w_j α_j. */
  readonly dualSum: number;
  /** The candidates that were paid for and kept, in ascending order. */
  readonly opened: Int32Array;
}

function growDuals(
  team: Team,
  scope: Scope,
  instance: Instance,
  price: number,
): Duals {
  const clients = instance.clients.count,
    candidates = instance.candidates.count;
  const duals = scope.struct(Duals, {
    graph: instance.graph.address,
    price,
    alphas: scope.f64(clients, Infinity),
    threats: scope.f64(clients, 0),
    times: scope.f64(candidates, 0),
    states: scope.i32(candidates, WAITING),
    pending: scope.i32(candidates),
    payers: scope.f64(team.lanes * team.core.payerScratch(clients)),
  });
  // A candidate that is open from the start freezes each client at its cost.
  if (instance.caps) team.heap.copy(duals.alphas, instance.caps, 8 * clients);
  const degree = instance.edges / candidates;
  for (let count; (count = team.core.listPending(duals.address, WAITING));) {
    team.each("timeOpenings", { count, cost: 4 * degree }, duals.address);
    team.each("findThreats", { count: clients, cost: 10 }, duals.address);
    team.each("openSafe", { count, cost: degree }, duals.address);
  }
  return duals;
}

function prune(
  team: Team,
  instance: Instance,
  duals: Duals,
  delta: number,
): Int32Array {
  using scope = team.scope();
  const candidates = instance.candidates.count;
  const degree = instance.edges / candidates;
  const seen = scope.i32(team.lanes * (candidates + 1), 0);
  let count = team.core.listPending(duals.address, OPEN);
  team.each("findReach", { count, cost: 2 * degree }, duals.address);
  for (; count > 0; count = team.core.listPending(duals.address, OPEN)) {
    const size = { count, cost: 10 * degree };
    team.each("pruneRound", size, duals.address, delta, seen);
  }
  const kept = team.core.listPending(duals.address, KEPT);
  return team.heap.i32(duals.pending, kept).slice();
}

/** Runs dual growth and pruning at one positive price. */
export function solveAtPrice(
  team: Team,
  instance: Instance,
  price: number,
  delta: number = DELTA,
): Solution {
  for (;;) {
    using scope = team.scope();
    const duals = growDuals(team, scope, instance, price);
    if (instance.extendTo(duals.alphas)) continue;
    const { count, weights } = instance.clients;
    const alphas = team.heap.f64(duals.alphas, count).slice();
    const weight = team.heap.f64(weights, count);
    let dualSum = 0;
    for (let j = 0; j < count; j++) dualSum += weight[j] * alphas[j];
    const opened = prune(team, instance, duals, delta);
    return { price, alphas, dualSum, opened };
  }
}
