import type { Effort } from "../../base/types/model.ts";
import type { Bound } from "../../base/types/witness.ts";
import type { Points } from "../../compute/kernels/core.generated.ts";
import type { PointFields } from "../../compute/points/points.ts";
import type { Crew } from "../../compute/threads/crew.ts";
import { BUDGETS } from "./budgets.ts";
import { extendChecksum } from "./checksum.ts";
import { type Cloud, profileAxes, widestAxes } from "./common/problem.ts";
import { Workshop } from "./common/workshop.ts";
import { Grid } from "./grid/grid.ts";
import {
  type Evidence,
  Portfolio,
  type RowsRead,
  SUBSPACE_DIMS,
} from "./portfolio.ts";
import { Moments } from "./spectral/moments.ts";

/** A grid takes every axis up to this many, and otherwise the widest few. */
const MOST_GRID_DIMS = 4;

/** What a prover must know before the first row. */
export interface ProofPlan {
  readonly effort: Effort;
  /** The fewest centers that a bound may be asked for. */
  readonly leastK: number;
  readonly standardizes: boolean;
}

/** A bound, and what else its search found. */
export interface Proof extends Bound {
  /** Where the duals would open centers, if they saw the rows in full. */
  readonly openings: Cloud | null;
}

type Watchers = Pick<Evidence, "grid" | "moments">;

/** Watches the first pass, and afterwards proves a lower bound for its rows. */
export class Prover {
  readonly #shop: Workshop;
  readonly #plan: ProofPlan;
  #watchers: Watchers | undefined;
  #checksum = 0;

  constructor(crew: Crew, plan: ProofPlan) {
    this.#shop = new Workshop(crew);
    this.#plan = plan;
  }

  /** A hash of the rows so far, in order. */
  get checksum(): number {
    return this.#checksum;
  }

  /** Borrows the next block of rows, not yet standardized, until the result settles. */
  observe(block: PointFields): Promise<void> | undefined {
    const { heap } = this.#shop;
    const { grid, moments } = this.#watchers ??= this.#watch(block);
    const added = moments?.add(block);
    this.#checksum = extendChecksum(this.#checksum, heap, block);
    grid.add(heap, block);
    return added;
  }

  /** Proves a bound for as many centers as these, from which its duals start. */
  async prove(read: RowsRead, centers: Points): Promise<Proof> {
    const evidence = { ...this.#watchers!, ...read };
    const budget = BUDGETS[this.#plan.effort];
    const portfolio = new Portfolio(this.#shop, evidence, centers, budget);
    await portfolio.search();
    const { best, openings } = portfolio;
    return { ...best, openings };
  }

  /** The first block sets the origin and the axes; any choice would be valid. */
  #watch(block: PointFields): Watchers {
    const { leastK, standardizes, effort } = this.#plan;
    const { means, variances } = profileAxes(this.#shop.heap, block);
    const { dims } = block;
    const axes = widestAxes(
      variances,
      dims <= MOST_GRID_DIMS ? dims : SUBSPACE_DIMS,
    );
    const widest = Math.max(...axes.map((axis) => variances[axis]));
    const spreads = axes.map((axis) =>
      Math.sqrt(standardizes && variances[axis] || widest)
    );
    return {
      grid: new Grid(axes, spreads, BUDGETS[effort].gridCells),
      moments: leastK <= dims ? new Moments(this.#shop, means) : null,
    };
  }
}
