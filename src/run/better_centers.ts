import type { Points } from "../compute/kernels/core.generated.ts";
import { tally } from "../compute/nearest/tally.ts";
import {
  freeCells,
  rowsAsCells,
  totalScatter,
} from "../compute/points/cells.ts";
import type { PointFields } from "../compute/points/points.ts";
import type { Crew } from "../compute/threads/crew.ts";
import { proposeCandidates } from "../stages/candidates/candidates.ts";
import { type Cloud, placeCloud } from "../stages/certify/common/problem.ts";
import { chooseCenters } from "../stages/primal_dual/choose.ts";
import { refineOnCells, refineOnRows } from "../stages/refine/refine.ts";
import { planCandidates, planPriceSteps } from "./plan.ts";
import { planOnCells, planOnRows } from "./plan_refinement.ts";
import type { Settings } from "./settings.ts";

/** A smaller gain may be rounding, and is not worth other clusters. */
const LEAST_GAIN = 1e-9;

/**
 * Tuned duals open k centers' worth of boxes, in fractions. This clusters those
 * into k, refines them on the rows, and overwrites `centers` if they cost less.
 */
export function adoptBetterCenters(
  crew: Crew,
  rows: PointFields,
  centers: Points,
  cloud: Cloud,
  given: Settings,
): Promise<void> {
  const { heap } = crew, { count: k, dims } = centers;
  const settings = { ...given, k, penalty: undefined };
  const costOf = async (tried: Points) => {
    const totals = await crew.together(tally, rowsAsCells(rows), tried, false);
    const cost = totalScatter(heap, totals);
    freeCells(heap, totals);
    return cost;
  };
  return crew.within(async (scope) => {
    if (cloud.weights.length <= k) return;
    const openings = placeCloud(scope, cloud);
    const candidates = await crew
      .together(proposeCandidates, openings, planCandidates(settings));
    const goal = { k, priceSteps: planPriceSteps(settings) };
    const start = await crew.together(
      chooseCenters,
      openings,
      candidates,
      goal,
    );
    const shape = {
      rows: rows.count,
      cells: openings.count,
      dims,
      seesRows: true,
    };
    const rounded = await crew
      .together(
        refineOnCells,
        rowsAsCells(openings),
        start,
        planOnCells(settings, shape),
      );
    const cost = await costOf(centers), rival = rounded.centers;
    await crew.together(
      refineOnRows,
      rows,
      { centers: rival, cost },
      planOnRows(settings, shape, 0),
    );
    if (await costOf(rival) < (1 - LEAST_GAIN) * cost) {
      heap.copy(centers.values, rival.values, 8 * k * dims);
    }
  });
}
