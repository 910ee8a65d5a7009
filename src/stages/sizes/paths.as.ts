// Successive shortest paths on the graph of clusters, with the prices as
// potentials. Each cluster passes a quota within the limits on to a hub, node k,
// and a path carries weight from a node that has too much to one that lacks some.

import { F64s, I32s } from "../../compute/kernels/lib/arrays.as.ts";
import { Arc, Edge, Graph } from "./arcs.as.ts";

@unmanaged
export class Network {
  graph: Graph;
  least: f64;
  most: f64;
  /** Arcs dearer than this are left out, until a price has risen by as much. */
  reach: f64;
  isBuilt: i32;
  /** The node whose excess is being routed. */
  source: i32;
  /** Roughly the nanoseconds spent in this call. */
  work: f64;
  /** The rest is per node. */
  quotas: F64s;
  excess: F64s;
  /** A source gives up once its price has risen to here. */
  ceilings: F64s;
  /** The rise of each price since the graph was built. */
  rises: F64s;
  /** Infinite outside a search. */
  distances: F64s;
  parents: I32s;
  /** The arc into a node, or null from or to the hub. */
  via: I32s;
  touched: I32s;
  touchedCount: i32;
  /** A binary heap of nodes by distance, and their places in it. */
  queue: I32s;
  places: I32s;
  queued: i32;
  /** The nearest node so far that lacks weight, and its distance. */
  target: i32;
  bound: f64;

  arrive(node: i32, distance: f64, parent: i32, arc: Arc | null): void {
    const isNew = this.distances[node] == Infinity;
    if (isNew) this.touched[this.touchedCount++] = node;
    this.distances[node] = distance;
    this.parents[node] = parent;
    this.via[node] = changetype<i32>(arc);
    if (this.excess[node] < 0) {
      this.target = node;
      this.bound = distance;
      return;
    }
    let at = isNew ? this.queued++ : this.places[node];
    for (; at > 0; at = (at - 1) >> 1) {
      const upper = this.queue[(at - 1) >> 1];
      if (this.distances[upper] <= distance) break;
      this.place(upper, at);
    }
    this.place(node, at);
  }

  @inline
  place(node: i32, at: i32): void {
    this.queue[at] = node;
    this.places[node] = at;
  }

  pop(): i32 {
    const queue = this.queue, distances = this.distances;
    const top = queue[0], count = --this.queued, last = queue[count];
    let at = 0;
    for (let child = 1; child < count; child = 2 * at + 1) {
      if (
        child + 1 < count &&
        distances[queue[child + 1]] < distances[queue[child]]
      ) child++;
      if (distances[queue[child]] >= distances[last]) break;
      this.place(queue[child], at);
      at = child;
    }
    this.place(last, at);
    return top;
  }

  /** Rounding can make a step negative, which must not reopen a node. */
  @inline
  relax(from: i32, here: f64, to: i32, step: f64, arc: Arc | null): void {
    const distance = here + select(step, 0.0, step > 0);
    if (distance < this.bound && distance < this.distances[to]) {
      this.arrive(to, distance, from, arc);
    }
  }

  search(): void {
    const graph = this.graph, prices = graph.lists.prices;
    const hub = graph.lists.centers.count;
    let steps = 0;
    this.bound = this.ceilings[this.source] - prices[this.source];
    this.target = -1;
    this.queued = this.touchedCount = 0;
    this.arrive(this.source, 0, -1, null);
    while (this.queued > 0) {
      const node = this.pop(), here = this.distances[node];
      if (here >= this.bound) break;
      const price = prices[node];
      if (node == hub) {
        for (let to = 0; to < hub; to++, steps++) {
          if (this.quotas[to] <= this.least) continue;
          this.relax(hub, here, to, prices[to] - price, null);
        }
        continue;
      }
      if (this.quotas[node] < this.most) {
        this.relax(node, here, hub, prices[hub] - price, null);
      }
      for (let next = graph.heads[node]; next != 0; steps++) {
        const edge = changetype<Edge>(next);
        next = edge.next;
        const step = edge.key + (prices[edge.to] - price);
        this.relax(node, here, edge.to, step, edge.top);
      }
    }
    this.work += 4.0 * steps + 30.0 * this.touchedCount;
  }

  /** Whether no arc that was left out could have shortened the path. */
  isTrusted(): bool {
    const hidden = this.graph.leastHidden;
    if (hidden == Infinity) return true;
    for (let i = 0; i < this.touchedCount; i++) {
      const node = this.touched[i];
      const rise = this.rises[node] + this.bound - this.distances[node];
      if (rise > hidden) return false;
    }
    return true;
  }

  /** Ends a search. Raising the prices makes its path free. */
  forget(raises: bool): void {
    const prices = this.graph.lists.prices;
    for (let i = 0; i < this.touchedCount; i++) {
      const node = this.touched[i], rise = this.bound - this.distances[node];
      this.distances[node] = Infinity;
      if (!raises || rise <= 0) continue;
      prices[node] += rise;
      this.rises[node] += rise;
    }
  }

  /**
   * Where the step into `node` begins. Steps in a row that pass the same point on
   * are one, or a trace of it on the way would limit every path for ever.
   */
  firstOfStep(node: i32): i32 {
    for (; this.via[node] != 0; node = this.parents[node]) {
      const before = this.via[this.parents[node]];
      if (before == 0) break;
      if (changetype<Arc>(before).to != this.entryInto(node)) break;
    }
    return node;
  }

  /** The entry that gives weight on the way into a node. */
  @inline
  entryInto(node: i32): i32 {
    return changetype<Arc>(this.via[node]).from;
  }

  augment(): void {
    const graph = this.graph, lists = graph.lists, hub = lists.centers.count;
    const source = this.source, target = this.target;
    let amount = min(this.excess[source], -this.excess[target]);
    for (let to = target, from = 0; to != source; to = from) {
      const first = this.firstOfStep(to);
      from = this.parents[first];
      amount = min(
        amount,
        to == hub
          ? this.most - this.quotas[from]
          : from == hub
          ? this.quotas[to] - this.least
          : lists.flows[this.entryInto(first)],
      );
    }
    for (let to = target, from = 0; to != source; to = from) {
      const first = this.firstOfStep(to), arc = changetype<Arc>(this.via[to]);
      from = this.parents[first];
      if (to == hub) {
        const isFull = amount == this.most - this.quotas[from];
        this.quotas[from] = isFull ? this.most : this.quotas[from] + amount;
      } else if (from == hub) {
        const isBare = amount == this.quotas[to] - this.least;
        this.quotas[to] = isBare ? this.least : this.quotas[to] - amount;
      } else graph.move(this.entryInto(first), arc.to, amount);
      this.work += 40.0 * lists.length;
    }
    this.excess[source] -= amount;
    this.excess[target] += amount;
  }
}

/** Sets the quotas that the prices call for, once the points are allotted. */
export function openNetwork(
  network: Network,
  least: f64,
  most: f64,
  reach: f64,
  leeway: f64,
): void {
  network.least = least;
  network.most = most;
  const lists = network.graph.lists, hub = lists.centers.count;
  let total = 0.0;
  for (let cluster = 0; cluster < hub; cluster++) {
    const price = lists.prices[cluster], load = lists.loads[cluster];
    const wanted = price > 0 ? Infinity : price < 0 ? 0 : load;
    const quota = max(least, min(most, wanted));
    network.quotas[cluster] = quota;
    network.excess[cluster] = load - quota;
    total += quota - load;
  }
  network.excess[hub] = total;
  for (let node = 0; node <= hub; node++) {
    network.ceilings[node] = lists.prices[node] + leeway;
  }
  network.reach = reach;
  network.isBuilt = network.source = 0;
}

/**
 * Routes every excess above `slack` for which the lists have a path within the leeway. Returns the
 * work done; at `mostWork` it pauses, and must be called again.
 */
export function route(network: Network, slack: f64, mostWork: f64): f64 {
  const graph = network.graph, lists = graph.lists, hub = lists.centers.count;
  network.work = 0;
  while (network.source <= hub && network.work < mostWork) {
    if (!(network.excess[network.source] > slack)) {
      network.source++;
      continue;
    }
    if (!network.isBuilt) {
      graph.build(network.reach);
      network.rises.fill(0, hub + 1);
      network.work += 2.0 * lists.points.count * lists.length +
        15.0 * graph.arcCount;
    }
    // A path takes up to this many new arcs, and as many edges twice over.
    const room = graph.arcRoom - graph.arcCount - hub * lists.length;
    if (room < 0 && !network.isBuilt) break;
    network.isBuilt = room >= 0 ? 1 : 0;
    if (room < 0) continue;
    network.search();
    const isBounded = network.bound < Infinity, isTrusted = network.isTrusted();
    network.forget(isBounded && isTrusted);
    if (!isTrusted) {
      network.reach = (network.target >= 0 ? 3 : 8) * graph.leastHidden;
      network.isBuilt = 0;
    } else if (network.target >= 0) network.augment();
    else network.source++;
  }
  return network.work;
}
