// The graph of clusters. An arc is a point's chance to move from one cluster to
// another, and an edge keeps the arcs between two clusters in a pairing heap.

import { I32s } from "../../compute/kernels/lib/arrays.as.ts";
import { Lists } from "./lists.as.ts";

/** A cluster takes room for so many edges at a time, as a search reads them in turn. */
const EDGE_BLOCK: i32 = 32;

@unmanaged
export class Arc {
  /** What the move adds to the cost, before prices. */
  key: f64;
  /** Entries of the lists. The arc is dead once `from` carries no weight. */
  from: i32;
  to: i32;
  child: Arc | null;
  sibling: Arc | null;
}

@unmanaged
export class Edge {
  /** That of `top`, or infinite. */
  key: f64;
  from: i32;
  to: i32;
  /** The cheapest arc, which is never dead. */
  top: Arc | null;
  /** The address of the next edge out of the same cluster, or 0. */
  next: i32;
}

function meld(a: Arc, b: Arc): Arc {
  const upper = b.key < a.key ? b : a, lower = b.key < a.key ? a : b;
  lower.sibling = upper.child;
  upper.child = lower;
  return upper;
}

function withoutTop(top: Arc): Arc | null {
  let pairs: Arc | null = null;
  for (let next = top.child; next;) {
    let pair = changetype<Arc>(next);
    const second = pair.sibling;
    next = null;
    if (second) {
      next = second.sibling;
      pair = meld(pair, second);
    }
    pair.sibling = pairs;
    pairs = pair;
  }
  if (!pairs) return null;
  let root = changetype<Arc>(pairs);
  for (let next = root.sibling; next;) {
    const pair = changetype<Arc>(next);
    next = pair.sibling;
    root = meld(root, pair);
  }
  return root;
}

@unmanaged
export class Graph {
  lists: Lists;
  arcs: usize;
  arcCount: i32;
  arcRoom: i32;
  /** Room for as many edges as there can be. */
  edges: usize;
  edgeCount: i32;
  /** A hash table of edges, whose size is 2^(32 − `shift`). */
  table: I32s;
  shift: i32;
  /** Each cluster's first edge. */
  heads: I32s;
  /** The least priced key among the arcs that were left out. */
  leastHidden: f64;

  edge(from: i32, to: i32): Edge {
    const mask = <i32> (<u32> -1 >>> this.shift);
    const mixed = <u32> from * 0x9e3779b1 + <u32> to * 0x85ebca6b;
    let slot = <i32> (mixed >>> this.shift);
    for (; this.table[slot] != 0; slot = (slot + 1) & mask) {
      const known = changetype<Edge>(this.table[slot]);
      if (known.from == from && known.to == to) return known;
    }
    let address = <usize> this.heads[from] + offsetof<Edge>();
    const blockBytes = EDGE_BLOCK * offsetof<Edge>();
    if (this.heads[from] == 0 || (address - this.edges) % blockBytes == 0) {
      address = this.edges + <usize> this.edgeCount * offsetof<Edge>();
      this.edgeCount += EDGE_BLOCK;
    }
    const edge = changetype<Edge>(address);
    edge.key = Infinity;
    edge.from = from;
    edge.to = to;
    edge.top = null;
    edge.next = this.heads[from];
    this.heads[from] = this.table[slot] = changetype<i32>(edge);
    return edge;
  }

  link(from: i32, to: i32): void {
    const lists = this.lists, edge = this.edge(lists.ids[from], lists.ids[to]);
    const arc = changetype<Arc>(
      this.arcs + <usize> this.arcCount * offsetof<Arc>(),
    );
    this.arcCount++;
    arc.key = lists.costs[to] - lists.costs[from];
    arc.from = from;
    arc.to = to;
    arc.child = null;
    const before = edge.top, top = before ? meld(before, arc) : arc;
    edge.top = top;
    edge.key = top.key;
  }

  /** Starts again with the arcs whose priced key is within `reach`. */
  build(reach: f64): void {
    const lists = this.lists, length = lists.length, flows = lists.flows;
    const ids = lists.ids, costs = lists.costs, prices = lists.prices;
    memory.fill(this.table.address(0), 0, <usize> 4 << (32 - this.shift));
    this.heads.fill(0, lists.centers.count);
    this.arcCount = this.edgeCount = 0;
    let hidden = Infinity;
    const entries = lists.points.count * length;
    for (let first = 0; first < entries; first += length) {
      for (let from = first; from < first + length; from++) {
        if (flows[from] == 0) continue;
        const paid = costs[from] + prices[ids[from]];
        for (let to = first; to < first + length; to++) {
          const more = costs[to] + prices[ids[to]] - paid;
          if (more > reach) hidden = select(more, hidden, more < hidden);
          else if (to != from && this.arcCount < this.arcRoom) {
            this.link(from, to);
          }
        }
      }
    }
    this.leastHidden = hidden;
  }

  /** Moves weight between two entries of a point. There must be room for its arcs. */
  move(from: i32, to: i32, amount: f64): void {
    const lists = this.lists, flows = lists.flows, length = lists.length;
    const first = from - from % length, isNew = flows[to] == 0;
    flows[from] -= amount;
    flows[to] += amount;
    lists.loads[lists.ids[from]] -= amount;
    lists.loads[lists.ids[to]] += amount;
    for (let other = first; other < first + length; other++) {
      if (isNew && other != to) this.link(to, other);
      if (flows[from] > 0 || other == from) continue;
      const edge = this.edge(lists.ids[from], lists.ids[other]);
      let top = edge.top;
      while (top && flows[top.from] == 0) top = withoutTop(top);
      edge.top = top;
      edge.key = top ? top.key : Infinity;
    }
  }
}
