import { multisetCentroids } from "../candidates/multisets.ts";
import { Payments, RESULT } from "../certify/boxes/payments.ts";
import { type Cloud, placeCloud } from "../certify/problem.ts";
import { afterMoving, dualValue, slackFor } from "../certify/rounding.ts";
import { Workshop } from "../certify/workshop.ts";
import type { Points } from "../kernels/core.generated.ts";
import { DELTA } from "../primal_dual/jv.ts";
import { Run } from "../run/run.ts";
import { sum } from "../sums.ts";
import type { FacilitySolution } from "./facility.ts";
import { serve } from "./inequality.ts";
import { type FacilityOptions, readInstance } from "./options.ts";

/** Fewer client–candidate pairs take less time than a worker's start. */
const LEAST_SHARED_PAIRS = 2e6;

/** Σ w α, once the duals are scaled so that no candidate is surely overpaid. */
function feasibleDual(
  shop: Workshop,
  clients: Cloud,
  candidates: Points,
  alphas: Float64Array,
  price: number,
): Promise<number> {
  const { heap } = shop, { count, dims } = candidates;
  const slack = slackFor(alphas.length + dims);
  return shop.within(async (scope) => {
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
function boundFreeCenters(dual: number, clients: Cloud, size: number): number {
  // A centroid is rounded, and so lies a little off the exact one.
  const largest = clients.values.reduce((a, b) => Math.max(a, Math.abs(b)), 0);
  const offset = size === 1 ? 0 : 2 * size * Number.EPSILON * largest;
  const moved = sum(clients.weights) * clients.dims * offset * offset;
  return afterMoving(dual, moved) / (1 + 1 / size);
}

export function locate(
  rows: readonly ArrayLike<number>[],
  options: FacilityOptions,
): Promise<FacilitySolution> {
  const { clients, candidates: given } = readInstance(rows, options);
  const { price, delta = DELTA } = options, { dims, weights } = clients;
  return Run.perform(options, async (run) => {
    const { crew } = run, scope = crew.local.scope();
    const points = placeCloud(scope, clients);
    const candidates = typeof given !== "number"
      ? placeCloud(scope, given)
      : given === 1
      ? points
      : multisetCentroids(crew.local, scope, points, given);
    if (rows.length * candidates.count > LEAST_SHARED_PAIRS) run.hireWorkers();
    const { alphas, opened } = await crew
      .together("openFacilities", points, candidates, price, delta);
    const centers = Array.from(
      opened,
      (i) => Array.from(crew.heap.f64(candidates.values + 8 * dims * i, dims)),
    );
    const { labels, costs, inequality } = serve(rows, centers, alphas, delta);
    const cost = sum(costs.map((each, j) => weights[j] * each));
    const shop = new Workshop(run);
    const dual = await feasibleDual(shop, clients, candidates, alphas, price);
    return {
      centers,
      labels,
      cost,
      total: cost + price * centers.length,
      alphas: Array.from(alphas),
      dual,
      lowerBound: typeof given === "number"
        ? boundFreeCenters(dual, clients, given)
        : null,
      candidates: candidates.count,
      delta,
      ...inequality,
    };
  });
}
