import { sum } from "../base/sums.ts";
import type {
  FacilityOptions,
  FacilitySolution,
} from "../base/types/facility.ts";
import { multisetCentroids } from "../stages/candidates/multisets.ts";
import { type Cloud, placeCloud } from "../stages/certify/common/problem.ts";
import { Workshop } from "../stages/certify/common/workshop.ts";
import { boundFreeCenters, feasibleDual } from "../stages/facility/bounds.ts";
import { serve } from "../stages/facility/inequality.ts";
import { openFacilities } from "../stages/facility/open.ts";
import { DELTA } from "../stages/primal_dual/jv.ts";
import { Run } from "./run.ts";

/** Fewer client–candidate pairs take less time than a worker's start. */
const LEAST_SHARED_PAIRS = 2e6;

/** The rows as clients, and the candidates or the size of their multisets. */
export interface FacilityInstance {
  readonly clients: Cloud;
  readonly candidates: Cloud | number;
}

export function locate(
  rows: readonly ArrayLike<number>[],
  { clients, candidates: given }: FacilityInstance,
  options: FacilityOptions,
): Promise<FacilitySolution> {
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
      .together(openFacilities, points, candidates, price, delta);
    const centers = Array.from(
      opened,
      (i) => Array.from(crew.heap.f64(candidates.values + 8 * dims * i, dims)),
    );
    const { labels, costs, inequality } = serve(rows, centers, alphas, delta);
    const cost = sum(costs.map((each, j) => weights[j] * each));
    const shop = new Workshop(crew);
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
