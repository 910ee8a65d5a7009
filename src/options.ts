import { checkModel } from "./check_model.ts";
import { DualmeansError } from "./errors.ts";
import { MAX_K, MAX_WORKERS } from "./limits.ts";
import type { Model } from "./model.ts";
import type { Pool } from "./pool/pool.ts";
import type { Metric } from "./space/space.ts";

/** How much work to spend. Levels count operations, never wall time. */
export type Effort = "fast" | "default" | "best";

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

/** Options of `fit` and `kmeans`. One of `k`, `penalty` and `init` is needed. */
export interface FitOptions extends CommonOptions {
  /** The number of clusters, or a list of numbers to choose from. */
  readonly k?: number | readonly number[];
  /** A price per cluster that decides their number, up to `k` (default 256). */
  readonly penalty?: number;
  /** An earlier model, to start from and to take cluster numbers from. */
  readonly init?: Model;
  /** Also prove a lower bound on the best possible cost. */
  readonly certify?: boolean;
}

/** Options of every call that summarizes rows. */
export interface CommonOptions {
  /** Feature columns, in order. Default: the numeric columns. */
  readonly columns?: readonly string[];
  /** A column of non-negative row weights. */
  readonly weight?: string;
  /** What to do with a null, NaN or infinite feature. Default: `"error"`. */
  readonly missing?: "error" | "skip";
  /** Give every coordinate variance 1 first, for columns in mixed units. */
  readonly standardize?: boolean;
  /** Default: `"euclidean"`. */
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

/**
 * Options after checking, with the defaults filled in. Those that stored
 * summaries may supply, `metric` and `standardize`, stay open.
 */
export interface Settings extends FitOptions {
  /** The most clusters that the run may end with. */
  readonly k: number;
  /** The values to choose from, if `k` was a list. */
  readonly ks: readonly number[] | null;
  /** Whether the seed was given, as opposed to the default. */
  readonly hasOwnSeed: boolean;
  readonly missing: "error" | "skip";
  readonly seed: number;
  readonly effort: Effort;
  readonly memory: number;
}

const DEFAULT_PENALTY_LIMIT = 256;
const MOST_KS = 1_000;

const SUMMARIZE_NAMES: readonly (keyof SummarizeOptions)[] = [
  "k",
  "columns",
  "weight",
  "missing",
  "standardize",
  "metric",
  "seed",
  "effort",
  "memory",
  "workers",
  "pool",
  "signal",
  "onProgress",
  "onWarning",
];
const FIT_NAMES = [...SUMMARIZE_NAMES, "penalty", "init", "certify"];

/** Throws the error for an option that breaks its rule. */
export function refuse(name: string, rule: string, value: unknown): never {
  const shown = typeof value === "string" || Array.isArray(value)
    ? JSON.stringify(value)
    : String(value);
  throw new DualmeansError(
    "INVALID_OPTION",
    `Cannot run as ${name} must be ${rule}: received ${shown}`,
  );
}

/** Refuses anything but an integer in the inclusive range. */
export function checkInteger(
  name: string,
  value: number,
  least: number,
  most: number,
): void {
  if (!Number.isInteger(value) || value < least || value > most) {
    refuse(name, `an integer from ${least} to ${most}`, value);
  }
}

/** Refuses anything but one of the choices. */
export function checkChoice(
  name: string,
  value: string,
  choices: readonly string[],
): void {
  if (!choices.includes(value)) {
    refuse(name, `one of ${choices.join(", ")}`, value);
  }
}

/**
 * Refuses options that are no object, and a misspelt one, which would otherwise
 * do nothing in silence. `example` shows the form in the message.
 */
export function checkOptionNames(
  options: unknown,
  names: readonly string[],
  example?: string,
): void {
  if (typeof options !== "object" || options === null) {
    refuse(
      "options",
      example ? `an object such as ${example}` : "an object",
      options,
    );
  }
  for (const name of Object.keys(options)) {
    checkChoice("each option's name", name, names);
  }
}

/** Refuses a bad number of workers, or one beside a pool. */
export function checkWorkers(
  { workers, pool }: Pick<CommonOptions, "workers" | "pool">,
): void {
  if (workers === undefined) return;
  checkInteger("workers", workers, 0, MAX_WORKERS);
  if (pool) refuse("workers", "left out when a pool is given", workers);
}

/** What `onWarning` is by default. */
export function warnOnConsole(message: string): void {
  console.warn("dualmeans: %s", message);
}

function parseMemory(memory: number | string): number {
  const match = /^(\d+(?:\.\d+)?) ?(?:([KMGT])I?)?B?$/.exec(
    String(memory).trim().toUpperCase(),
  );
  const bytes = match
    ? Number(match[1]) * 1024 ** " KMGT".indexOf(match[2] ?? " ")
    : NaN;
  if (!(bytes >= 1024)) {
    refuse("memory", "a size of 1K or more, such as 512M or 2G", memory);
  }
  return Math.floor(bytes);
}

function checkColumns({ columns, weight }: FitOptions): void {
  if (weight !== undefined && typeof weight !== "string") {
    refuse("weight", "a column name", weight);
  }
  if (columns === undefined) return;
  const isNameList = Array.isArray(columns) && columns.length > 0 &&
    columns.every((name) => typeof name === "string");
  if (!isNameList || new Set(columns).size < columns.length) {
    refuse("columns", "a list of one or more different names", columns);
  }
}

function resolveK(
  { k, penalty, init }: FitOptions,
): Pick<Settings, "k" | "ks"> {
  if (penalty !== undefined && !(Number.isFinite(penalty) && penalty > 0)) {
    refuse("penalty", "a positive number", penalty);
  }
  if (!Array.isArray(k)) {
    const fallback = penalty ? DEFAULT_PENALTY_LIMIT : init?.centers.length;
    const only = (k ?? fallback) as number;
    checkInteger("k", only, 1, MAX_K);
    return { k: only, ks: null };
  }
  if (penalty) refuse("k", "one number when a penalty is given", k);
  checkInteger("the number of values of k", k.length, 1, MOST_KS);
  for (const each of k) checkInteger("k", each, 1, MAX_K);
  return { k: Math.max(...k), ks: [...k] };
}

/** A warm start reads the same columns in the same way, unless told otherwise. */
function inherit(options: FitOptions): FitOptions {
  const { init } = options;
  if (init === undefined) return options;
  checkModel(init);
  return {
    ...options,
    columns: options.columns ?? init.columns,
    metric: options.metric ?? init.metric,
    standardize: options.standardize ?? init.scales !== null,
  };
}

function checkSpace({ metric, standardize }: FitOptions): void {
  if (metric === undefined) return;
  checkChoice("metric", metric, ["euclidean", "cosine"]);
  if (metric === "cosine" && standardize) {
    refuse("standardize", "off with the cosine metric", standardize);
  }
}

function resolve(given: FitOptions, names: readonly string[]): Settings {
  checkOptionNames(given, names, "{ k: 8 }");
  const options = inherit(given), counts = resolveK(options);
  const { missing = "error", seed = 0, effort = "default" } = options;
  checkInteger("seed", seed, 0, 2 ** 32 - 1);
  checkChoice("missing", missing, ["error", "skip"]);
  checkChoice("effort", effort, ["fast", "default", "best"]);
  checkColumns(options);
  checkSpace(options);
  checkWorkers(options);
  const types = {
    standardize: "boolean",
    certify: "boolean",
    onProgress: "function",
    onWarning: "function",
  };
  for (const [name, type] of Object.entries(types)) {
    const value = options[name as keyof typeof types], actual = typeof value;
    if (value !== undefined && actual !== type) {
      refuse(name, `a ${type}`, value);
    }
  }
  return {
    ...options,
    ...counts,
    missing,
    seed,
    hasOwnSeed: options.seed !== undefined,
    effort,
    memory: parseMemory(options.memory ?? "1G"),
  };
}

/** Checks the options of a fit, before any input is read. */
export function resolveOptions(options: FitOptions): Settings {
  return resolve(options, FIT_NAMES);
}

/** Checks the options of a summary, before any input is read. */
export function resolveSummarizeOptions(options: SummarizeOptions): Settings {
  const settings = resolve(options, SUMMARIZE_NAMES);
  if (settings.ks) refuse("k", "one number", options.k);
  return settings;
}
