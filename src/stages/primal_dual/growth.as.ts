import { F64s, I32s } from "../../compute/kernels/lib/arrays.as.ts";
import { Scalar } from "../../compute/kernels/lib/simd.as.ts";
import { Graph } from "./graph.as.ts";
import { listPayers, openingTime, payerScratch } from "./payment.as.ts";

// Dual growth in rounds, with the result of the event-by-event process. A
// candidate's opening time only moves later as others open. So it can open at
// its present time once no waiting candidate could freeze one of its payers
// sooner. The earliest candidate always qualifies.

export enum State {
  Waiting,
  /** Its payers all froze before it was paid for. */
  Unpaid,
  Open,
  Kept,
  Pruned,
}

/** One run of JV(δ). */
@unmanaged
export class Duals {
  graph: Graph;
  price: f64;
  /** Per client: when the open candidates freeze it; in the end, its α. */
  alphas: F64s;
  /** Per client: the earliest a waiting candidate could freeze it, if sooner. */
  threats: F64s;
  /** Per candidate: its opening time; after growth, the paper's t. */
  times: F64s;
  states: I32s;
  /** The candidates that the current round works on. */
  pending: I32s;
  /** Per lane: room for one candidate's payers. */
  payers: F64s;
}

/** Phase one of a round, over pending candidates. */
export function timeOpenings(
  from: i32,
  to: i32,
  lane: i32,
  duals: Duals,
): void {
  const graph = duals.graph;
  const payers = duals.payers.from(lane * payerScratch(graph.clients.count));
  for (let at = from; at < to; at++) {
    const i = duals.pending[at];
    const pairs = listPayers(graph, duals.alphas, i, payers);
    const time = openingTime(payers, pairs, duals.price, duals.times[i]);
    duals.times[i] = time;
    if (time == Infinity) duals.states[i] = State.Unpaid;
  }
}

/** Phase two, over clients. */
export function findThreats(
  from: i32,
  to: i32,
  _lane: i32,
  duals: Duals,
): void {
  const graph = duals.graph, times = duals.times;
  for (let j = from; j < to; j++) {
    // Times only rise, so a client that was safe stays safe.
    if (duals.threats[j] == Infinity) continue;
    const ids = graph.ids(j), costs = graph.costs(j), length = graph.lengths[j];
    let earliest = duals.alphas[j];
    // An open candidate has already lowered α to its own term, so it is harmless.
    for (let slot = 0; slot < length && costs[slot] < earliest; slot++) {
      earliest = Scalar.min(
        earliest,
        Scalar.max(costs[slot], times[ids[slot]]),
      );
    }
    duals.threats[j] = earliest < duals.alphas[j] ? earliest : Infinity;
  }
}

/** Non-negative floats order like their bits, so the least wins in any order. */
function lowerAtomically(address: usize, value: f64): void {
  const bits = reinterpret<i64>(value);
  for (let seen = atomic.load<i64>(address); bits < seen;) {
    seen = atomic.cmpxchg<i64>(address, seen, bits);
  }
}

/** Phase three, over pending candidates. */
export function openSafe(from: i32, to: i32, _lane: i32, duals: Duals): void {
  const graph = duals.graph, threats = duals.threats;
  const clients = graph.edgeClients, costs = graph.edgeCosts;
  for (let at = from; at < to; at++) {
    const i = duals.pending[at], time = duals.times[i];
    if (duals.states[i] != State.Waiting) continue;
    const start = graph.edgeStarts[i], end = graph.edgeStarts[i + 1];
    let edge = start;
    while (
      edge < end && Scalar.max(costs[edge], threats[clients[edge]]) >= time
    ) edge++;
    if (edge < end) continue;
    duals.states[i] = State.Open;
    for (edge = start; edge < end; edge++) {
      const freezesAt = Scalar.max(time, costs[edge]);
      lowerAtomically(duals.alphas.address(clients[edge]), freezesAt);
    }
  }
}

/** Lists the candidates in `state` as pending, and returns how many. */
export function listPending(duals: Duals, state: i32): i32 {
  let count = 0;
  for (let i = 0, total = duals.graph.candidates.count; i < total; i++) {
    duals.pending[count] = i;
    count += <i32> (duals.states[i] == state);
  }
  return count;
}
