import { F64s, I32s } from "../kernels/lib/arrays.as.ts";
import { Scalar } from "../kernels/lib/simd.as.ts";
import { Graph } from "./graph.as.ts";

// Dual growth in rounds, with the result of the event-by-event process. A
// candidate's opening time only moves later as others open. So it can open at
// its present time once no waiting candidate could freeze one of its payers
// sooner. The earliest candidate always qualifies.

/** A payment this close to the price reaches it, so that ties survive rounding. */
const PAID_UP = 1 - 1e-12;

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
}

/** When `due` is paid by the clients that are unfrozen at `now`, if none froze. */
function timeToPay(duals: Duals, i: i32, now: f64, due: f64): f64 {
  const graph = duals.graph, alphas = duals.alphas;
  const weights = graph.clients.weights;
  const clients = graph.edgeClients, costs = graph.edgeCosts;
  const start = graph.edgeStarts[i], end = graph.edgeStarts[i + 1];
  // Newton's method from above, on a convex piecewise linear payment.
  let time = Infinity;
  for (let before = -1;;) {
    let weight = 0.0, moment = 0.0, payers = 0;
    for (let edge = start; edge < end; edge++) {
      const j = clients[edge], cost = costs[edge], alpha = alphas[j];
      const pays = <i32> (alpha > now) & <i32> (cost < alpha) &
        <i32> (cost <= time);
      const w = weights[j] * <f64> pays;
      weight += w;
      moment += w * cost;
      payers += pays;
    }
    if (payers == 0 || payers == before) break;
    time = min(time, (due + moment) / weight);
    before = payers;
  }
  return time;
}

function openingTime(duals: Duals, i: i32): f64 {
  const graph = duals.graph, alphas = duals.alphas;
  const weights = graph.clients.weights;
  const clients = graph.edgeClients, costs = graph.edgeCosts;
  const start = graph.edgeStarts[i], end = graph.edgeStarts[i + 1];
  let time = duals.times[i];
  for (let before = -1; time < Infinity;) {
    let paid = 0.0, paidByFrozen = 0.0, frozen = 0;
    for (let edge = start; edge < end; edge++) {
      const j = clients[edge], alpha = alphas[j];
      const payment = weights[j] *
        Scalar.max(0, Scalar.min(alpha, time) - costs[edge]);
      const isFrozen = <i32> (alpha <= time);
      paid += payment;
      paidByFrozen += payment * <f64> isFrozen;
      frozen += isFrozen;
    }
    if (paid >= PAID_UP * duals.price || frozen == before) break;
    time = max(time, timeToPay(duals, i, time, duals.price - paidByFrozen));
    before = frozen;
  }
  return time;
}

/** Phase one of a round, over pending candidates. */
export function timeOpenings(
  from: i32,
  to: i32,
  _lane: i32,
  duals: Duals,
): void {
  for (let at = from; at < to; at++) {
    const i = duals.pending[at], time = openingTime(duals, i);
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
