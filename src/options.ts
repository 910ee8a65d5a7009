import { DualmeansError } from "./errors.ts";
import { MAX_K, MAX_WORKERS } from "./limits.ts";
import type { Pool } from "./pool/pool.ts";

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

/** Options of `fit` and `kmeans`. */
export interface FitOptions {
  /** The number of clusters. */
  readonly k: number;
  /** Feature columns, in order. Default: the numeric columns. */
  readonly columns?: readonly string[];
  /** A column of non-negative row weights. */
  readonly weight?: string;
  /** What to do with a null, NaN or infinite feature. Default: `"error"`. */
  readonly missing?: "error" | "skip";
  /** An integer from 0 to 2³² − 1. Default: 0. */
  readonly seed?: number;
  /** Default: `"default"`. */
  readonly effort?: Effort;
  /** Room for rows, in bytes or as text such as `"512M"`. Default: `"1G"`. */
  readonly memory?: number | string;
  /** Workers to start; 0 stays in-thread. Default: one per core, unless the job is tiny. */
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

/** Options after checking, with the defaults filled in. */
export interface Settings extends FitOptions {
  readonly missing: "error" | "skip";
  readonly seed: number;
  readonly effort: Effort;
  readonly memory: number;
}

const OPTION_NAMES: readonly (keyof FitOptions)[] = [
  "k",
  "columns",
  "weight",
  "missing",
  "seed",
  "effort",
  "memory",
  "workers",
  "pool",
  "signal",
  "onProgress",
  "onWarning",
];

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

/** Refuses a misspelt option, which would otherwise do nothing in silence. */
export function checkOptionNames(
  options: object,
  names: readonly string[],
): void {
  for (const name of Object.keys(options)) {
    checkChoice("each option's name", name, names);
  }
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

/** Checks the options, before any input is read. */
export function resolveOptions(options: FitOptions): Settings {
  if (typeof options !== "object" || options === null) {
    refuse("options", "an object such as { k: 8 }", options);
  }
  checkOptionNames(options, OPTION_NAMES);
  const { missing = "error", seed = 0, effort = "default" } = options;
  checkInteger("k", options.k, 1, MAX_K);
  checkInteger("seed", seed, 0, 2 ** 32 - 1);
  checkChoice("missing", missing, ["error", "skip"]);
  checkChoice("effort", effort, ["fast", "default", "best"]);
  checkColumns(options);
  if (options.workers !== undefined) {
    checkInteger("workers", options.workers, 0, MAX_WORKERS);
    if (options.pool) {
      refuse("workers", "left out when a pool is given", options.workers);
    }
  }
  for (const name of ["onProgress", "onWarning"] as const) {
    if (options[name] !== undefined && typeof options[name] !== "function") {
      refuse(name, "a function", options[name]);
    }
  }
  const memory = parseMemory(options.memory ?? "1G");
  return { ...options, missing, seed, effort, memory };
}
