// When one candidate is paid for. Its payers are listed side by side, in pairs:
// two costs, two values of α, two weights.
import { F64s } from "../../compute/kernels/lib/arrays.as.ts";
import { Simd } from "../../compute/kernels/lib/simd.as.ts";
import { Graph } from "./graph.as.ts";

/** A payment this close to the price reaches it, so that ties survive rounding. */
const PAID_UP = 1 - 1e-12;
const ALPHAS = 2;
const WEIGHTS = 4;
const PAIR = 6;

/** The float64 values that a list of payers may take. */
export function payerScratch(clients: i32): i32 {
  return PAIR * (clients / 2 + 8);
}

class Payers {
  @inline
  static set(payers: F64s, at: i32, cost: f64, alpha: f64, weight: f64): void {
    const payer = payers.from(PAIR * (at >> 1) + (at & 1));
    payer[0] = cost;
    payer[ALPHAS] = alpha;
    payer[WEIGHTS] = weight;
  }
}

/** Lists the clients whose α is past their cost to candidate `i`. Returns the pairs. */
export function listPayers(
  graph: Graph,
  alphas: F64s,
  i: i32,
  payers: F64s,
): i32 {
  const weights = graph.clients.weights;
  const clients = graph.edgeClients, costs = graph.edgeCosts;
  const end = graph.edgeStarts[i + 1];
  let count = 0;
  for (let edge = graph.edgeStarts[i]; edge < end; edge++) {
    const j = clients[edge], cost = costs[edge], alpha = alphas[j];
    Payers.set(payers, count, cost, alpha, weights[j]);
    count += <i32> (cost < alpha);
  }
  // Frozen from the start, this one fills the last pair and pays nothing.
  Payers.set(payers, count, 0, 0, 0);
  return (count + 1) >> 1;
}

/** When `due` is paid by the clients that are unfrozen at `now`, if none froze. */
function timeToPay(payers: F64s, pairs: i32, now: f64, due: f64): f64 {
  const nows = f64x2.splat(now);
  // Newton's method from above, on a convex piecewise linear payment.
  let time = Infinity;
  for (let before = -1;;) {
    const times = f64x2.splat(time);
    let weights = f64x2.splat(0), moments = weights, counts = weights;
    for (let at = 0; at < PAIR * pairs; at += PAIR) {
      const costs = payers.vector(at);
      const pay = v128.and(
        f64x2.gt(payers.vector(at + ALPHAS), nows),
        f64x2.le(costs, times),
      );
      const w = v128.and(payers.vector(at + WEIGHTS), pay);
      weights = f64x2.add(weights, w);
      moments = f64x2.add(moments, f64x2.mul(w, costs));
      counts = i32x4.sub(counts, pay);
    }
    const count = Simd.sumInts(counts);
    if (count == 0 || count == before) break;
    time = min(time, (due + Simd.sum(moments)) / Simd.sum(weights));
    before = count;
  }
  return time;
}

/** When the payments reach `price`, which is not before `time`. May be infinite. */
export function openingTime(
  payers: F64s,
  pairs: i32,
  price: f64,
  time: f64,
): f64 {
  const zeros = f64x2.splat(0);
  for (let before = -1; time < Infinity;) {
    const times = f64x2.splat(time);
    let paid = zeros, paidByFrozen = zeros, counts = zeros;
    for (let at = 0; at < PAIR * pairs; at += PAIR) {
      const alphas = payers.vector(at + ALPHAS);
      const excess = f64x2.sub(f64x2.pmin(alphas, times), payers.vector(at));
      const payments = f64x2.mul(
        payers.vector(at + WEIGHTS),
        f64x2.pmax(excess, zeros),
      );
      const areFrozen = f64x2.le(alphas, times);
      paid = f64x2.add(paid, payments);
      paidByFrozen = f64x2.add(paidByFrozen, v128.and(payments, areFrozen));
      counts = i32x4.sub(counts, areFrozen);
    }
    const frozen = Simd.sumInts(counts);
    if (Simd.sum(paid) >= PAID_UP * price || frozen == before) break;
    const due = price - Simd.sum(paidByFrozen);
    time = max(time, timeToPay(payers, pairs, time, due));
    before = frozen;
  }
  return time;
}
