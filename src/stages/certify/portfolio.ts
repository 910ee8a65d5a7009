import { sum } from "../../base/sums.ts";
import type { Bound } from "../../base/types/witness.ts";
import type { Points } from "../../compute/kernels/core.generated.ts";
import { labelPoints } from "../../compute/nearest/tally.ts";
import type { PointFields } from "../../compute/points/points.ts";
import { boundByBoxes } from "./boxes/boxes.ts";
import { type Budget, planBoxes } from "./budgets.ts";
import {
  type Cloud,
  gather,
  placeCloud,
  profileAxes,
  range,
  residualsOf,
  widestAxes,
} from "./common/problem.ts";
import { afterMoving, slackFor } from "./common/rounding.ts";
import type { Workshop } from "./common/workshop.ts";
import type { Grid } from "./grid/grid.ts";
import { type Assignment, boundByRows } from "./rows/rows.ts";
import type { Moments } from "./spectral/moments.ts";
import { boundBySpectrum } from "./spectral/spectral.ts";

/** Beyond this, boxes that are fine enough are too many. */
const MOST_BOX_DIMS = 16;
/** Wider rows meet boxes on this many of their axes. */
export const SUBSPACE_DIMS = 3;
/** That is tried if those axes hold this share of the clustering's cost. */
const LEAST_SUBSPACE_SHARE = 0.5;
/** A grid's axes must hold this share of the bound in hand, as it adds no more. */
const LEAST_GRID_GAIN = 0.03;
/** Rows as candidates rarely come closer to the cost than this share of it. */
const OUT_OF_REACH = 0.9;

const NO_BOUND: Bound = { value: 0, terms: [] };

/** Bounds on axes that none of them share add up. */
function add(...bounds: readonly (Bound | null)[]): Bound {
  const useful = bounds.filter((bound) => bound && bound.value > 0) as Bound[];
  const total = sum(useful.map(({ value }) => value));
  return {
    value: total * (1 - slackFor(useful.length)),
    terms: useful.flatMap(({ terms }) => terms),
  };
}

/** The rows that a bound is for, once all have been read. */
export interface RowsRead {
  readonly rows: number;
  /** Every row, if they fit the budget. */
  readonly kept: PointFields | null;
  /** What each coordinate of `kept` has been multiplied by, if anything. */
  readonly scales: readonly number[] | null;
}

/** What the first pass left for the bounds. */
export interface Evidence extends RowsRead {
  readonly moments: Moments | null;
  readonly grid: Grid;
}

/** Tries the bounds that apply, the likeliest first, and keeps the best. */
export class Portfolio {
  best = NO_BOUND;
  /** Where the duals would open centers, if boxes saw the rows in full. */
  openings: Cloud | null = null;
  readonly #shop: Workshop;
  readonly #evidence: Evidence;
  readonly #centers: Points;
  readonly #budget: Budget;

  constructor(
    shop: Workshop,
    evidence: Evidence,
    centers: Points,
    budget: Budget,
  ) {
    this.#shop = shop;
    this.#evidence = evidence;
    this.#centers = centers;
    this.#budget = budget;
  }

  async search(): Promise<void> {
    const shop = this.#shop, budget = this.#budget;
    const { kept, rows, grid } = this.#evidence;
    const { count: k, dims } = this.#centers;
    shop.expected = planBoxes(budget, rows).work +
      (kept && dims > SUBSPACE_DIMS ? budget.rows.work : 0);
    this.#offer(await this.#bySpectrum([]));
    // For one center the spectral bound is the optimum itself.
    if (k === 1) return;
    if (!kept || rows > budget.mostBoxRows) {
      const inner = await this.#byGrid();
      if (inner) this.#offer(inner, await this.#bySpectrum(grid.axes));
    }
    if (kept) await this.#searchRows(kept);
  }

  async #searchRows(kept: PointFields): Promise<void> {
    const shop = this.#shop, budget = this.#budget, { heap } = shop;
    const { count: k, dims } = this.#centers, every = range(dims);
    const assignment = await this.#label(kept, this.#centers);
    const { labels } = assignment, cost = sum(assignment.costs);
    const isClose = () => this.best.value >= OUT_OF_REACH * cost;
    const byRows = (axes: readonly number[]) =>
      boundByRows(shop, kept, axes, assignment, budget.rows);
    const byBoxes = async (axes: readonly number[]) => {
      const problem = { ...gather(heap, kept, axes), k, labels };
      const share = axes.length < dims ? residualsOf(problem).total / cost : 1;
      if (share < LEAST_SUBSPACE_SHARE) return null;
      const rival = axes.length === dims ? this.best.value : 0;
      const plan = { ...planBoxes(budget, kept.count), rival };
      const found = await boundByBoxes(shop, problem, plan);
      if (!found) return null;
      if (axes.length === dims) this.openings = found.openings;
      const term = { kind: "boxes", axes, ...found.proof } as const;
      return { value: found.value, terms: [term] };
    };
    const hasBoxes = kept.count <= budget.mostBoxRows;
    const isLow = dims <= SUBSPACE_DIMS;
    // In low dimension boxes nearly always suffice; above, they need a mark to beat.
    if (hasBoxes && isLow) this.#offer(await byBoxes(every));
    if (!isClose()) this.#offer(await byRows(every));
    if (!hasBoxes || isLow) return;
    if (dims <= MOST_BOX_DIMS) this.#offer(await byBoxes(every));
    if (isClose()) return;
    const axes = widestAxes(profileAxes(heap, kept).variances, SUBSPACE_DIMS);
    const inner = await byBoxes(axes);
    if (!inner) return;
    this.#offer(inner, await this.#bySpectrum(axes));
    this.#offer(inner, await byRows(every.filter((i) => !axes.includes(i))));
  }

  #offer(...parts: readonly (Bound | null)[]): void {
    const bound = add(...parts);
    if (bound.value > this.best.value) this.best = bound;
  }

  async #bySpectrum(leftOut: readonly number[]): Promise<Bound> {
    const { moments, rows, scales } = this.#evidence;
    const facts = { rows, isScaled: scales !== null }, bounds = [];
    for (const scatter of moments?.scatters(scales, leftOut) ?? []) {
      const k = this.#centers.count;
      bounds.push(await boundBySpectrum(this.#shop, scatter, k, facts));
    }
    return add(...bounds);
  }

  async #byGrid(): Promise<Bound | null> {
    const shop = this.#shop, { grid, rows, scales } = this.#evidence;
    const { moved, ...cloud } = grid.snapshot(scales);
    const { axes, steps } = grid, { dims } = cloud, k = this.#centers.count;
    const { labels, costs } = await shop.crew.within((scope) => {
      const [cells, centers] = [cloud, gather(shop.heap, this.#centers, axes)]
        .map((each) => placeCloud(scope, each));
      return this.#label(cells, centers);
    });
    const least = Math.max(moved, LEAST_GRID_GAIN * this.best.value);
    if (sum(costs) <= least) return null;
    const plan = planBoxes(this.#budget, labels.length);
    const problem = { ...cloud, k, labels };
    const found = await boundByBoxes(shop, problem, plan, rows);
    if (!found) return null;
    const points = range(labels.length)
      .map((c) => Array.from(cloud.values.subarray(c * dims, (c + 1) * dims)));
    const term = { kind: "grid", axes, steps, points, ...found.proof } as const;
    return { value: afterMoving(found.value, moved), terms: [term] };
  }

  #label(
    points: PointFields,
    centers: Points,
  ): Promise<Assignment> {
    const { heap, crew } = this.#shop, { count } = points;
    return this.#shop.crew.within(async (scope) => {
      const labels = scope.i32(count), costs = scope.f64(count);
      await crew.together(labelPoints, points, centers, labels, costs);
      const { weights } = gather(heap, points, []);
      return {
        k: centers.count,
        labels: heap.i32(labels, count).slice(),
        costs: heap.f64(costs, count).map((cost, j) => cost * weights[j]),
      };
    });
  }
}
