// The options of the public calls, as plain types. `api/options/` checks them.

import type { Effort, Model } from "./model.ts";
import type { Source } from "./source.ts";
import type { Metric, Missing } from "./space.ts";

/** Workers that several calls share, one after another or at once. */
export interface Pool extends Disposable {
  /** The number of workers. */
  readonly workers: number;
  /** Stops the workers now. Runs that still use the pool reject. */
  close(): void;
}

/** Where a run has got to. */
export interface Progress {
  /** The stage under way, named as in `Model.seconds`. */
  readonly stage: string;
  /** Rows read so far. */
  readonly rows: number;
  /** The finished share of this stage, or null if it cannot be known. */
  readonly fraction: number | null;
}

/** Options of `summarize`. */
export interface SummarizeOptions extends CommonOptions {
  /** The most clusters that will be fitted from the summary. */
  readonly k: number;
}

/** Options of `fit` and `kmeans`. One of `k`, `penalty`, `init` and `maxSize` is needed. */
export interface FitOptions extends CommonOptions {
  /** The number of clusters, or a list of numbers to choose from. */
  readonly k?: number | readonly number[];
  /** A price per cluster that decides their number, up to `k` (default 256). */
  readonly penalty?: number;
  /** An earlier model, to start from and to take cluster numbers from. */
  readonly init?: Model;
  /** A column whose values divide the rows into groups, each fitted on its own. */
  readonly by?: string;
  /** Centers that must stay, as a model or as rows. They come first, and count towards k. */
  readonly fixed?: Model | Source;
  /** The least rows of a cluster, or its least weight if there are weights. */
  readonly minSize?: number;
  /** The most, likewise. Without `k`, there are as few clusters as will do. */
  readonly maxSize?: number;
  /** Also prove a lower bound on the best possible cost. */
  readonly certify?: boolean;
}

/** Options of every call that summarizes rows. */
export interface CommonOptions {
  /** Feature columns, in order. Default: the numeric columns. */
  readonly columns?: readonly string[];
  /** Text, boolean or integer columns to add as features. A mismatch costs 2. */
  readonly categorical?: readonly string[];
  /** A column of non-negative row weights. */
  readonly weight?: string;
  /**
   * What to do with a null, NaN or infinite number; `"mean"` fills it with its
   * column's weighted mean. Default: `"error"`.
   */
  readonly missing?: Missing;
  /** Give every numeric coordinate variance 1 first, for columns in mixed units. */
  readonly standardize?: boolean;
  /** `"geo"` is for a latitude and a longitude in degrees. Default: `"euclidean"`. */
  readonly metric?: Metric;
  /** An integer from 0 to 2³² − 1. Default: 0. */
  readonly seed?: number;
  /** Default: `"default"`. */
  readonly effort?: Effort;
  /** Room for rows, in bytes or as text such as `"512M"`. Default: `"1G"`. */
  readonly memory?: number | string;
  /** Workers to start; 0 stays in-thread. Default: one per core, unless the job is small. */
  readonly workers?: number;
  /** A pool from `createPool` to run on, instead of starting workers. */
  readonly pool?: Pool;
  /** Stops the run, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Called as rows are read and as stages advance. */
  readonly onProgress?: (progress: Progress) => void;
  /** Receives each warning. Default: `console.warn`. */
  readonly onWarning?: (message: string) => void;
}

/** Options of `assign`. */
export interface AssignOptions {
  /**
   * What to do with a null, NaN or infinite feature; `"skip"` labels the row
   * null. Default: `"mean"` if the model has means, `"skip"` if the fit skipped
   * rows, and otherwise `"error"`.
   */
  readonly missing?: Missing;
  /** Also list each row's so many nearest clusters, and their distances. */
  readonly nearest?: number;
  /** Workers to start; 0 stays in-thread. Default: one per core, once they pay. */
  readonly workers?: number;
  /** A pool from `createPool` to run on, instead of starting workers. */
  readonly pool?: Pool;
  /** Receives each warning. Default: `console.warn`. */
  readonly onWarning?: (message: string) => void;
}
