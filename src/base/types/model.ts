import type { Certificate } from "./certificate.ts";
import type { ColumnCount, Feature } from "./chunk.ts";
import type { Grouping } from "./groups.ts";
import type { Sizes } from "./sizes.ts";
import type { Metric } from "./space.ts";

/** How much work to spend. Levels count operations, never wall time. */
export type Effort = "fast" | "default" | "best";

/**
 * What the last refinement saw: every row held in memory, every row read again
 * from the source, or only the one-pass summary.
 */
export type RefinedOn = "rows" | "reread" | "summary";

/** Facts about the JV(δ) run, on the projected summary and its candidates. */
export interface PrimalDualFacts {
  /** Dimensions it worked in; fewer than the input's if it was projected. */
  readonly dims: number;
  /** Summary cells, which are its clients. */
  readonly cells: number;
  /** Candidate centers. */
  readonly candidates: number;
  /** Opening prices tried. */
  readonly steps: number;
  /** The opening price λ of the solution that was kept. */
  readonly price: number;
  /** Centers that solution opened, before the repair to exactly k. */
  readonly opened: number;
  /** The cost of the k centers handed to refinement, on that instance. */
  readonly cost: number;
  /** A lower bound for k centers among the candidates; not one for the input. */
  readonly dual: number;
}

/** How well one value of k suits the data. */
export interface KScore {
  /** The number of clusters. */
  readonly k: number;
  /** An upper bound on its cost, from a brief solve on the summary. */
  readonly cost: number;
  /** The mean silhouette of a sample of rows, from −1 to 1; higher is better. */
  readonly silhouette: number;
}

/** The result of a fit. It is plain data, and survives `JSON.stringify`. */
export interface Model {
  /** Set if it has what version 1 lacks, such as categories, means, geo, groups or sizes. */
  readonly formatVersion?: 2;
  /** Names of the feature columns, in the order of a center's coordinates. */
  readonly columns: readonly string[];
  /** The same columns with their shapes. Categorical ones come last. */
  readonly features: readonly Feature[];
  /** The weight column, if there was one. */
  readonly weightColumn: string | null;
  /** Input columns that took no part. */
  readonly ignoredColumns: readonly string[];
  /**
   * With `"cosine"`, rows count by direction, and centers have length 1. With
   * `"geo"`, a center is a latitude and a longitude, and costs are in km².
   */
  readonly metric: Metric;
  /** With `standardize`, what each coordinate is multiplied by before measuring. */
  readonly scales: readonly number[] | null;
  /** With `missing: "mean"`, what fills a gap in each numeric coordinate. */
  readonly means?: readonly number[];
  /** With `by`: which centers are each group's, and its own scales and means. */
  readonly by?: Grouping;
  /**
   * One center per cluster, in input units; fewer than k if rows repeat. A
   * categorical feature has the share of each of its categories.
   */
  readonly centers: number[][];
  /** With `fixed`, how many leading centers were given. They may have no rows. */
  readonly fixed?: number;
  /** With `minSize` or `maxSize`: those limits, and the prices that keep them. */
  readonly sizes?: Sizes;
  /** Rows per cluster. */
  readonly counts: number[];
  /** Total weight per cluster. */
  readonly weights: number[];
  /** Weighted squared distance to the center, summed per cluster. */
  readonly costs: number[];
  /** Rows that were clustered: the sum of `counts`. */
  readonly rows: number;
  /** Rows left out for a missing value. */
  readonly skippedRows: number;
  /** With `missing: "mean"`, the rows in which a gap was filled. */
  readonly filledRows?: number;
  /** If rows were skipped or filled: the columns to blame, the worst first. */
  readonly missingColumns?: readonly ColumnCount[];
  /** Rows left out for having weight 0. */
  readonly weightlessRows: number;
  /** The sum of `costs`. */
  readonly cost: number;
  /** If false, `cost` is an upper bound, and the figures per cluster are rough. */
  readonly costIsExact: boolean;
  /** What the last refinement saw. */
  readonly refinedOn: RefinedOn;
  /** A proven bound on the best possible cost, if one was asked for. */
  readonly lowerBound: number | null;
  /** The proof of `lowerBound`. */
  readonly certificate: Certificate | null;
  /** If `k` was a list, a score for each; the model is for the suggested one. */
  readonly kScores: readonly KScore[] | null;
  /** The seed of the run. */
  readonly seed: number;
  /** The effort of the run. */
  readonly effort: Effort;
  /** Workers that took part; 0 if the run stayed on the calling thread. */
  readonly workers: number;
  /** Facts about the JV(δ) stage. */
  readonly primalDual: PrimalDualFacts;
  /** Every warning of the run. */
  readonly warnings: readonly string[];
  /** Wall time per stage, and `total`. */
  readonly seconds: Readonly<Record<string, number>>;
}
