// What the duals of a facility location prove.

import { sum } from "../../base/sums.ts";
import type { Points } from "../../compute/kernels/core.generated.ts";
import { Payments, RESULT } from "../certify/boxes/payments.ts";
import type { Cloud } from "../certify/common/problem.ts";
import {
  afterMoving,
  dualValue,
  slackFor,
} from "../certify/common/rounding.ts";
import type { Workshop } from "../certify/common/workshop.ts";

/** Σ w α, once the duals are scaled so that no candidate is surely overpaid. */
export function feasibleDual(
  shop: Workshop,
  clients: Cloud,
  candidates: Points,
  alphas: Float64Array,
  price: number,
): Promise<number> {
  const { heap } = shop, { count, dims } = candidates;
  const slack = slackFor(alphas.length + dims);
  return shop.crew.within(async (scope) => {
    const payments = new Payments(shop, scope, clients);
    payments.setDuals(alphas);
    const balls = scope.f64((dims + 1) * count, 0);
    const results = scope.f64(RESULT.size * count);
    for (let i = 0; i < count; i++) {
      const from = candidates.values + 8 * dims * i;
      heap.copy(balls + 8 * (dims + 1) * i, from, 8 * dims);
    }
    await payments.pay(balls, count, payments.workFor(alphas.length), results);
    const highest = heap.f64(results, RESULT.size * count)
      .reduce(
        (most, paid, at) => at % RESULT.size ? most : Math.max(most, paid),
        price,
      );
    // Scaling every α by a share scales each payment by that share or less.
    const share = price / highest * (1 - 2 * slack);
    return dualValue(clients.weights, [alphas], 0, slack) * share;
  });
}

/** What a dual over all multisets of up to `size` rows proves for free centers. */
export function boundFreeCenters(
  dual: number,
  clients: Cloud,
  size: number,
): number {
  // A centroid is rounded, and so lies a little off the exact one.
  const largest = clients.values.reduce((a, b) => Math.max(a, Math.abs(b)), 0);
  const offset = size === 1 ? 0 : 2 * size * Number.EPSILON * largest;
  const moved = sum(clients.weights) * clients.dims * offset * offset;
  return afterMoving(dual, moved) / (1 + 1 / size);
}
