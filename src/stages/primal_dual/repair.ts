import { Nearest } from "../../compute/nearest/nearest.ts";
import { pickPoints } from "../../compute/points/points.ts";
import type { Team } from "../../compute/threads/team.ts";
import type { Instance } from "./instance.ts";

/** Numbers below `scores.length`, by ascending score. */
function ranked(scores: Float64Array): Int32Array {
  return new Int32Array(scores.length).map((_, i) => i)
    .sort((a, b) => scores[a] - scores[b] || a - b);
}

/** Drops the least missed centers, sparing those that take over from one. */
function dropSome(
  team: Team,
  { clients, candidates, fixed }: Instance,
  opened: readonly number[],
  surplus: number,
): number[] {
  using scope = team.scope();
  const centers = pickPoints(scope, candidates, opened);
  const lists = new Nearest(team, scope, centers, clients)
    .neighbours(scope, clients, 2);
  const ids = team.heap.i32(lists.ids, 2 * clients.count);
  const costs = team.heap.f64(lists.costs, 2 * clients.count);
  const weights = team.heap.f64(clients.weights, clients.count);
  const losses = new Float64Array(opened.length);
  const heirs = opened.map((): number[] => []);
  for (let j = 0; j < clients.count; j++) {
    losses[ids[2 * j]] += weights[j] * (costs[2 * j + 1] - costs[2 * j]);
    heirs[ids[2 * j]].push(ids[2 * j + 1]);
  }
  losses.fill(Infinity, 0, fixed?.count ?? 0);
  const dropped = new Set<number>(), spared = new Set<number>();
  for (const center of ranked(losses).subarray(0, surplus)) {
    if (spared.has(center)) continue;
    dropped.add(center);
    for (const heir of heirs[center]) spared.add(heir);
  }
  return opened.filter((_, center) => !dropped.has(center));
}

/** Adds the candidates that save most, while any saves something. */
function addUpTo(
  team: Team,
  { clients, candidates, graph, edges }: Instance,
  opened: number[],
  k: number,
): void {
  using scope = team.scope();
  const { heap } = team;
  const costsAt = scope.f64(clients.count);
  new Nearest(team, scope, pickPoints(scope, candidates, opened), clients)
    .closest(clients, scope.i32(clients.count), costsAt);
  const served = heap.f64(costsAt, clients.count);
  const weights = heap.f64(clients.weights, clients.count);
  const starts = heap.i32(graph.edgeStarts, candidates.count + 1);
  const edgeClients = heap.i32(graph.edgeClients, edges);
  const edgeCosts = heap.f64(graph.edgeCosts, edges);
  const costChange = (i: number): number => {
    let change = 0;
    for (let edge = starts[i]; edge < starts[i + 1]; edge++) {
      const j = edgeClients[edge];
      change += weights[j] * Math.min(0, edgeCosts[edge] - served[j]);
    }
    return change;
  };
  const changes = new Float64Array(candidates.count).fill(-Infinity);
  while (opened.length < k) {
    // Savings only shrink, so a stale one needs a fresh look only if it leads.
    let best = 0;
    for (let i = 1; i < changes.length; i++) {
      if (changes[i] < changes[best]) best = i;
    }
    if (changes[best] === 0) return;
    if (changes[best] === -Infinity) {
      changes.forEach((_, i) => changes[i] = costChange(i));
    } else if (costChange(best) > changes[best]) {
      changes[best] = costChange(best);
    } else {
      opened.push(best);
      changes[best] = 0;
      for (let edge = starts[best]; edge < starts[best + 1]; edge++) {
        const j = edgeClients[edge];
        served[j] = Math.min(served[j], edgeCosts[edge]);
      }
    }
  }
}

/**
 * Turns a solution into at most k candidates by greedy drops or adds; fewer
 * only if no other candidate helps. The fixed come first.
 * This step has no worst-case guarantee.
 */
export function repairToK(
  team: Team,
  instance: Instance,
  solution: Int32Array,
  k: number,
): number[] {
  let opened = [...Array(instance.fixed?.count ?? 0).keys(), ...solution];
  while (opened.length > k) {
    opened = dropSome(team, instance, opened, opened.length - k);
  }
  if (opened.length < k) addUpTo(team, instance, opened, k);
  return opened;
}
