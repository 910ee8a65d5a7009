import type { Points } from "../kernels/core.generated.ts";
import type { PointFields } from "../memory/points.ts";
import type { Settings } from "../options.ts";
import type { FirstPass } from "../run/first_pass.ts";
import type { Run } from "../run/run.ts";
import { adoptBetterCenters } from "./better_centers.ts";
import { BUDGETS } from "./budgets.ts";
import type { Certificate } from "./certificate.ts";
import { extendChecksum } from "./checksum.ts";
import { Grid } from "./grid/grid.ts";
import { type Evidence, Portfolio, SUBSPACE_DIMS } from "./portfolio.ts";
import { profileAxes, widestAxes } from "./problem.ts";
import { Moments } from "./spectral/moments.ts";
import { Workshop } from "./workshop.ts";

/** A grid takes every axis up to this many, and otherwise the widest few. */
const MOST_GRID_DIMS = 4;

/** Watches the first pass, and afterwards proves a lower bound for its rows. */
export class Certifier {
  readonly #shop: Workshop;
  readonly #settings: Settings;
  #watchers: Omit<Evidence, "first"> | undefined;
  #checksum = 0;

  constructor(run: Run, settings: Settings) {
    this.#shop = new Workshop(run);
    this.#settings = settings;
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

  /** Proves a bound for as many centers as these, and may improve them in place. */
  async certify(first: FirstPass, centers: Points): Promise<Certificate> {
    const shop = this.#shop, settings = this.#settings;
    const evidence = { ...this.#watchers!, first };
    const budget = BUDGETS[settings.effort];
    const portfolio = new Portfolio(shop, evidence, centers, budget);
    await portfolio.search();
    const { best: { value, terms }, openings } = portfolio;
    const { kept, layout, space } = first;
    // A warm start keeps its clusters, and cosine centers are not free.
    if (kept && openings && !settings.init && space.metric === "euclidean") {
      await adoptBetterCenters(shop, kept, centers, openings, settings);
    }
    return {
      version: 1,
      method: [...new Set(terms.map(({ kind }) => kind))].join("+") || "none",
      lowerBound: value,
      k: centers.count,
      rows: first.rows,
      checksum: this.#checksum,
      columns: layout.features.map(({ name }) => name),
      weightColumn: layout.weightColumn,
      missing: settings.missing,
      space,
      witness: { terms },
    };
  }

  /** The first block sets the origin and the axes; any choice would be valid. */
  #watch(block: PointFields): Omit<Evidence, "first"> {
    const { k, ks, penalty, standardize, effort } = this.#settings;
    const { means, variances } = profileAxes(this.#shop.heap, block);
    const { dims } = block;
    const axes = widestAxes(
      variances,
      dims <= MOST_GRID_DIMS ? dims : SUBSPACE_DIMS,
    );
    const widest = Math.max(...axes.map((axis) => variances[axis]));
    const spreads = axes.map((axis) =>
      Math.sqrt(standardize && variances[axis] || widest)
    );
    const leastK = penalty ? 1 : Math.min(...ks ?? [k]);
    return {
      grid: new Grid(axes, spreads, BUDGETS[effort].gridCells),
      moments: leastK <= dims ? new Moments(this.#shop, means) : null,
    };
  }
}
