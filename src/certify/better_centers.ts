import type { Points } from "../kernels/core.generated.ts";
import type { PointFields } from "../memory/points.ts";
import type { Settings } from "../options.ts";
import { planCandidates, planPriceSteps } from "../run/plan.ts";
import { planOnCells, planOnRows } from "../run/plan_refinement.ts";
import { freeCells, rowsAsCells, totalScatter } from "../summarize/cells.ts";
import { type Cloud, placeCloud } from "./problem.ts";
import type { Workshop } from "./workshop.ts";

/** A smaller gain may be rounding, and is not worth other clusters. */
const LEAST_GAIN = 1e-9;

/**
 * Tuned duals open k centers' worth of boxes, in fractions. This clusters those
 * into k, refines them on the rows, and overwrites `centers` if they cost less.
 */
export function adoptBetterCenters(
  shop: Workshop,
  rows: PointFields,
  centers: Points,
  cloud: Cloud,
  given: Settings,
): Promise<void> {
  const { heap, run: { crew } } = shop, { count: k, dims } = centers;
  const settings = { ...given, k, penalty: undefined };
  const costOf = async (tried: Points) => {
    const totals = await crew.together(
      "tally",
      rowsAsCells(rows),
      tried,
      false,
    );
    const cost = totalScatter(heap, totals);
    freeCells(heap, totals);
    return cost;
  };
  return shop.within(async (scope) => {
    if (cloud.weights.length <= k) return;
    const openings = placeCloud(scope, cloud);
    const candidates = await crew
      .together("buildCandidates", openings, planCandidates(settings));
    const goal = {
      k,
      penalty: undefined,
      priceSteps: planPriceSteps(settings),
    };
    const start = await crew.together(
      "chooseCenters",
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
        "refineOnCells",
        rowsAsCells(openings),
        start,
        planOnCells(settings, shape),
      );
    const cost = await costOf(centers), rival = rounded.centers;
    await crew.together(
      "refineOnRows",
      rows,
      { centers: rival, cost },
      planOnRows(settings, shape, 0),
    );
    if (await costOf(rival) < (1 - LEAST_GAIN) * cost) {
      heap.copy(centers.values, rival.values, 8 * k * dims);
    }
  });
}
