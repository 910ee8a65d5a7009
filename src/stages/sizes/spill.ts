import type { Limits } from "./limits.ts";

/** What a spill needs of a `Transport`. */
interface Shares {
  readonly limits: Limits;
  readonly length: number;
  readonly ids: Int32Array;
  readonly costs: Float64Array;
  readonly flows: Float64Array;
  readonly loads: Float64Array;
  work: number;
  cost(point: number, cluster: number): number;
}

/** What each cluster must give up, or take if negative, for all to be within limits. */
function surpluses({ loads, limits: { least, most } }: Shares): number[] {
  const over = Array.from(
    loads,
    (load) => load - Math.max(least, Math.min(most, load)),
  );
  let left = over.reduce((sum, it) => sum + it);
  const order = [...loads.keys()].sort((a, b) =>
    Math.sign(left) * (loads[a] - loads[b])
  );
  for (const c of order) {
    const quota = loads[c] - over[c];
    const change = Math.max(least - quota, Math.min(most - quota, left));
    over[c] -= change;
    left -= change;
  }
  return over;
}

/**
 * Where the lists have no path to a cluster with room, sends weight straight
 * there. The lists then hold a solution, which later steps improve.
 */
export function spill(transport: Shares, slack: number): void {
  const { ids, costs, flows, loads, length } = transport;
  const over = surpluses(transport);
  const takers = new Set([...over.keys()].filter((c) => over[c] < 0));
  const held = over.map((): number[] => []);
  flows.forEach((flow, entry) => {
    if (flow > 0 && over[ids[entry]] > slack) held[ids[entry]].push(entry);
  });
  const pointOf = (entry: number): number => Math.floor(entry / length);
  const send = (from: number, taker: number): void => {
    const first = from - from % length, giver = ids[from];
    let to = from;
    for (let entry = first; entry < first + length; entry++) {
      if (ids[entry] === taker || (flows[entry] === 0 && ids[to] !== taker)) {
        to = entry;
      }
    }
    const amount = Math.min(flows[from], over[giver], -over[taker]);
    if (to === from && amount < flows[from]) return;
    ids[to] = taker;
    costs[to] = transport.cost(pointOf(from), taker);
    flows[from] -= amount;
    flows[to] += amount;
    for (const sums of [loads, over]) {
      sums[giver] -= amount;
      sums[taker] += amount;
    }
  };
  held.forEach((entries, giver) => {
    if (entries.length === 0) return;
    const byCost = (list: number[], cost: (it: number) => number): number[] => {
      transport.work += 100 * list.length;
      return list.map((it) => [it, cost(it)]).sort((a, b) => a[1] - b[1])
        .map(([it]) => it);
    };
    const point = pointOf(entries[0]);
    for (const taker of byCost([...takers], (c) => transport.cost(point, c))) {
      entries = byCost(
        entries.filter((it) => flows[it] > 0 && ids[it] === giver),
        (it) => transport.cost(pointOf(it), taker) - costs[it],
      );
      for (const entry of entries) {
        if (over[giver] > 0 && over[taker] < 0) send(entry, taker);
      }
      if (over[taker] >= 0) takers.delete(taker);
      if (over[giver] <= slack) return;
    }
  });
}
