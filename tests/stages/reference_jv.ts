// JV(δ) as the paper states it: one event at a time, on a dense cost matrix.
import { distance, sum } from "../support/points.ts";

/** What the clients pay candidate `i` at these duals. */
export function payment({ clients, weights, candidates }, alphas, i) {
  return sum(
    clients.map((client, j) =>
      weights[j] * Math.max(0, alphas[j] - distance(client, candidates[i]))
    ),
  );
}

export function growDuals({ clients, weights, candidates, price }) {
  const costs = candidates.map((candidate) =>
    clients.map((client) => distance(client, candidate))
  );
  const alphas = clients.map(() => 0), isOpen = candidates.map(() => false);
  let active = [...clients.keys()];
  for (let now = 0; active.length > 0;) {
    // The next event: a client reaches a candidate, or a candidate is paid for.
    let next = Infinity;
    const owed = (i) =>
      price -
      sum(
        alphas.map((alpha, j) => weights[j] * Math.max(0, alpha - costs[i][j])),
      );
    costs.forEach((cost, i) => {
      let rate = 0;
      for (const j of active) {
        if (cost[j] > now) next = Math.min(next, cost[j]);
        else rate += weights[j];
      }
      if (!isOpen[i] && rate > 0) next = Math.min(next, now + owed(i) / rate);
    });
    now = next;
    for (const j of active) alphas[j] = now;
    costs.forEach((_, i) => isOpen[i] ||= owed(i) <= 1e-11 * price);
    active = active.filter((j) =>
      !costs.some((cost, i) => isOpen[i] && cost[j] <= now)
    );
  }
  return alphas;
}

/** The greedy independent set of the paid-for candidates, by (t, number). */
export function prune(instance, alphas, delta) {
  const { clients, candidates, price } = instance;
  const open = [...candidates.keys()]
    .filter((i) => payment(instance, alphas, i) >= (1 - 1e-11) * price)
    .map((i) => {
      const payers = [...clients.keys()].filter((j) =>
        alphas[j] > distance(clients[j], candidates[i])
      );
      return { i, payers, t: Math.max(0, ...payers.map((j) => alphas[j])) };
    })
    .sort((a, b) => a.t - b.t || a.i - b.i);
  const kept = [];
  for (const a of open) {
    const conflicts = (b) =>
      a.payers.some((j) => b.payers.includes(j)) &&
      distance(candidates[a.i], candidates[b.i]) <= delta * Math.min(a.t, b.t);
    if (!kept.some(conflicts)) kept.push(a);
  }
  return kept.map(({ i }) => i).sort((a, b) => a - b);
}
