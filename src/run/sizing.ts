// A fit under limits on sizes: the free fit gives the start, and the search goes
// on under the limits. Only runs with limits load this.

import { DualmeansError } from "../base/errors.ts";
import { hash } from "../base/random.ts";
import { sum } from "../base/sums.ts";
import { option } from "../base/text/messages.ts";
import { showSizeRange } from "../base/text/sizes.ts";
import type { ChunkSource } from "../base/types/chunk.ts";
import type { Points } from "../compute/kernels/core.generated.ts";
import type { Cells } from "../compute/points/cells.ts";
import {
  copyPoints,
  type PointFields,
  valuesOf,
} from "../compute/points/points.ts";
import {
  constrainsCenters,
  encodeAll,
  publishCenters,
} from "../features/space.ts";
import { breachOf } from "../stages/sizes/limits.ts";
import { fitWithinLimits, padCenters } from "../stages/sizes/sizes.ts";
import { reduceCells } from "../stages/summarize/reduce.ts";
import type { Measured } from "./finish.ts";
import { measureSized } from "./measure_sized.ts";
import type { FirstPass } from "./pass.ts";
import { deservesWorkers, planSummary } from "./plan.ts";
import {
  listsFit,
  planPriceSample,
  planSearchCells,
  planSizes,
  planStart,
} from "./plan_sizes.ts";
import { RowSampler } from "./row_sample.ts";
import type { Run } from "./run.ts";
import type { Settings } from "./settings.ts";
import {
  askedLimits,
  checkLimits,
  fewestClusters,
  limitsFor,
  type Load,
  loadOf,
  refuseMiss,
} from "./size_limits.ts";
import type { Solved } from "./solved.ts";

/** The fit without limits, and the first pass with the summary that it made. */
export interface Free {
  readonly first: FirstPass;
  readonly solved: Solved;
}

export interface Sized extends Free {
  readonly measured: Measured;
}

const LEAST_SAMPLED_PER_CLUSTER = 10;

export class Sizing {
  readonly #run: Run;
  readonly #source: ChunkSource;
  readonly #settings: Settings;
  #sampler: RowSampler | undefined;

  constructor(run: Run, source: ChunkSource, settings: Settings) {
    this.#run = run;
    this.#source = source;
    this.#settings = settings;
  }

  /** Draws the sample that stands in for the rows, should they not fit. */
  observe(block: PointFields): void {
    const seed = hash(this.#settings.seed, 22);
    this.#sampler ??= new RowSampler(planPriceSample(block.dims), seed);
    this.#sampler.add(this.#run.crew.heap, block);
  }

  async fit(
    first: FirstPass,
    solveFreely: (first: FirstPass) => Promise<Free>,
  ): Promise<Sized> {
    if (first.isFromSummaries) {
      throw new DualmeansError(
        "INVALID_OPTION",
        "Limits on sizes (--min-size, --max-size) need rows, and there is only " +
          "a summary. Pass the rows, as a file if they do not fit in memory.",
      );
    }
    const { heap } = this.#run.crew, settings = this.#settings;
    const load = loadOf(heap, first), limits = askedLimits(settings);
    let k = settings.findsK ? fewestClusters(load, limits.most) : settings.k;
    checkLimits(settings, load, k);
    for (let misses = 0;; misses++) {
      const planned = this.#withK(first, k);
      const start = planStart(planned.settings, limits, load);
      const free = await solveFreely({ ...planned, settings: start });
      const summarized = { ...free.first, settings: planned.settings };
      const sized = await this.#limit(
        { ...free, first: summarized },
        load,
        Math.min(k, load.rows),
      );
      const { totals, sizes } = sized.measured;
      const weights = [...heap.f64(totals.weights, totals.count)];
      if (!sizes!.areExact) {
        this.#run.warn(
          "The rows outgrew the memory, so the limits on sizes hold only " +
            `roughly: the sizes are ${sized.measured.isExact ? "" : "about "}` +
            `${showSizeRange(weights)}. Raise ${
              option("memory")
            } to meet them.`,
        );
        return sized;
      }
      const breach = sum(weights.map((weight) => breachOf(weight, limits)));
      if (breach === 0) return sized;
      k += Math.ceil(Math.max(breach / limits.most, 1.5 ** (misses - 3)));
      k = Math.min(k, load.rows);
      const isLast = k === totals.count || k * limits.least > load.total;
      if (!settings.findsK || isLast) refuseMiss(settings, weights);
    }
  }

  /** The rows were read before k was known, so their summary may not suit it. */
  #withK(first: FirstPass, k: number): FirstPass {
    if (!this.#settings.findsK) return first;
    const settings = { ...first.settings, k }, { dims } = first.layout;
    if (deservesWorkers(settings, first.rows, dims)) this.#run.hireWorkers();
    if (!first.kept) return { ...first, settings };
    const plan = { ...first.plan, ...planSummary(settings, dims) };
    plan.standardizes = false;
    return { ...first, settings, plan, cells: null };
  }

  /** Null where cells would save little over the rows. */
  async #cells(
    { cells, plan, settings }: FirstPass,
    rows: number,
  ): Promise<Cells | null> {
    const cellLimit = planSearchCells(settings, rows);
    if (!cells || 2 * Math.min(cellLimit, cells.count) > rows) return null;
    if (cells.count <= cellLimit) return cells;
    const reduction = {
      ...plan,
      cellLimit,
      standardizes: false,
      usesCodes: false,
    };
    return await this.#run.crew.together(reduceCells, cells, reduction);
  }

  /** The sample, weighted to stand for all rows. */
  #sample(
    { space, layout: { dims } }: FirstPass,
    load: Load,
    k: number,
  ): Points {
    const { values, weights } = this.#sampler!.sample;
    if (weights.length < Math.min(load.rows, LEAST_SAMPLED_PER_CLUSTER * k)) {
      throw new DualmeansError(
        "LIMIT_EXCEEDED",
        `The rows outgrew the memory, and a sample is too small to size ${k} ` +
          `clusters. Raise ${option("memory")}, or make the clusters larger.`,
      );
    }
    const scale = load.total / weights.reduce((all, it) => all + it);
    const { heap, local } = this.#run.crew,
      scaled = weights.map((it) => scale * it);
    const sample = copyPoints(local.scope(), values, dims, scaled);
    encodeAll(heap.f64(sample.values, values.length), dims, space);
    return sample;
  }

  async #limit(free: Free, load: Load, k: number): Promise<Sized> {
    const run = this.#run, { crew } = run, { heap } = crew;
    const { first, solved } = free, { kept, space, settings } = first;
    const scope = crew.local.scope(), { dims } = solved.centers;
    const start = padCenters(scope, solved.centers, k);
    const centers = padCenters(scope, start, k);
    if (solved.earlier?.length === k * dims) {
      valuesOf(heap, centers).set(solved.earlier);
    }
    publishCenters(heap, centers, space);
    const radius = constrainsCenters(space)
      ? Math.sqrt(sum(Array.from(heap.f64(centers.values, dims), (x) => x * x)))
      : 0;
    const areExact = kept !== null && listsFit(settings, kept.count, dims);
    const rows = areExact ? kept : this.#sample(first, load, k);
    const cells = await this.#cells(first, rows.count);
    const shape = { rows: rows.count, dims, hasCells: cells !== null, radius };
    const plan = planSizes(settings, limitsFor(settings, load), shape);
    const labels = areExact ? scope.i32(rows.count) : 0;
    const prices = await run.stage(
      "sizes",
      () => crew.together(fitWithinLimits, rows, cells, centers, plan, labels),
    );
    const found = { centers, prices, rows, labels, earlier: solved.earlier };
    return {
      first,
      solved: { ...solved, centers: start },
      measured: await measureSized(run, this.#source, first, found),
    };
  }
}
