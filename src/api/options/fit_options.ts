import { DualmeansError } from "../../base/errors.ts";
import { MAX_K } from "../../base/limits.ts";
import { listNames, option, quote } from "../../base/text/messages.ts";
import type { FitOptions, SummarizeOptions } from "../../base/types/options.ts";
import { checkModel } from "../../features/check_model.ts";
import { foldName } from "../../features/columns/find_columns.ts";
import { categoricalOf } from "../../features/encodings/categories.ts";
import {
  firstGroupOf,
  mostClusters,
} from "../../features/groups/group_model.ts";
import { METRICS, MISSING_ACTIONS } from "../../features/space.ts";
import { hasSizeLimits, type Settings } from "../../run/settings.ts";
import {
  checkChoice,
  checkInteger,
  checkOptionNames,
  checkSignal,
  checkWorkers,
  refuse,
  refuseOptions,
} from "./checks.ts";
import { checkSizes } from "./size_options.ts";
import { fixedModel, resolveFixed } from "./fixed_option.ts";

const DEFAULT_PENALTY_LIMIT = 256;
/** With `maxSize` alone, the first read is planned for this k. */
const GUESSED_K = 64;
const MOST_KS = 1_000;

const SUMMARIZE_NAMES: readonly (keyof SummarizeOptions)[] = [
  "k",
  "columns",
  "categorical",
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
const FIT_NAMES = [
  ...SUMMARIZE_NAMES,
  "fixed",
  "penalty",
  "init",
  "by",
  "certify",
  "minSize",
  "maxSize",
];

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

function areNames(names: readonly string[]): boolean {
  return Array.isArray(names) && new Set(names).size === names.length &&
    names.every((name) => typeof name === "string");
}

function checkColumns({ columns, categorical, weight }: FitOptions): void {
  if (categorical !== undefined && !areNames(categorical)) {
    refuse("categorical", "a list of different names", categorical);
  }
  if (weight !== undefined && typeof weight !== "string") {
    refuse("weight", "a column name", weight);
  }
  if (columns !== undefined && !(areNames(columns) && columns.length > 0)) {
    refuse("columns", "a list of one or more different names", columns);
  }
}

function resolveK(
  { k, penalty, init, maxSize }: FitOptions,
): Pick<Settings, "k" | "ks" | "keepsK" | "findsK"> {
  if (penalty !== undefined && !(Number.isFinite(penalty) && penalty > 0)) {
    refuse("penalty", "a positive number", penalty);
  }
  if (maxSize !== undefined && (k ?? penalty ?? init) === undefined) {
    return { k: GUESSED_K, ks: null, findsK: true };
  }
  if (!Array.isArray(k)) {
    const fallback = penalty
      ? DEFAULT_PENALTY_LIMIT
      : init && mostClusters(init);
    const only = (k ?? fallback) as number;
    checkInteger("k", only, 1, MAX_K);
    return { k: only, ks: null, keepsK: !k && !penalty };
  }
  if (penalty) refuse("k", "one number when a penalty is given", k);
  if (k.length < 1 || k.length > MOST_KS) {
    refuseOptions(
      `The k option lists ${k.length} values`,
      `List from 1 to ${MOST_KS} of them`,
    );
  }
  for (const each of k) checkInteger("k", each, 1, MAX_K);
  return { k: Math.max(...k), ks: [...k] };
}

/** A fit from a model reads the same columns in the same way, unless told otherwise. */
function inherit(options: FitOptions): FitOptions {
  const { init = fixedModel(options) } = options;
  if (init === undefined) return options;
  if (Array.isArray(init)) {
    throw new DualmeansError(
      "INVALID_MODEL",
      "The init option takes a model, not a list of centers. Pass the " +
        "result of fit() or readModel().",
    );
  }
  checkModel(init);
  return {
    ...options,
    columns: options.columns ?? init.columns,
    categorical: options.categorical ??
      categoricalOf(init).map(({ name }) => name),
    missing: options.missing ?? (init.means && "mean"),
    metric: options.metric ?? init.metric,
    standardize: options.standardize ?? firstGroupOf(init).scales !== null,
    by: options.by ?? init.by?.column,
  };
}

function checkSpace(
  { metric, standardize, categorical, missing }: FitOptions,
): void {
  if (metric === undefined || metric === "euclidean") return;
  checkChoice("metric", metric, METRICS);
  const refuseWith = (what: string, remedy: string) =>
    refuseOptions(
      `The ${metric} metric cannot be combined with ${what}`,
      `${remedy}, or use the euclidean metric`,
    );
  if (standardize) refuseWith(option("standardize"), "Turn that off");
  if (categorical?.length) {
    refuseWith(option("categorical"), `Leave out ${listNames(categorical)}`);
  }
  if (missing === "mean") {
    refuseWith('missing: "mean" (--missing mean)', 'Choose "error" or "skip"');
  }
}

function checkGroups({ by, certify, init }: FitOptions): void {
  if (by === undefined) return;
  if (typeof by !== "string") refuse("by", "a column name", by);
  if (certify) {
    throw new DualmeansError(
      "INVALID_OPTION",
      "A fit by group (--by) cannot be certified (--certify). Leave one of them out, or certify a group's rows on their own.",
    );
  }
  if (init?.by && foldName(init.by.column) !== foldName(by)) {
    refuse("by", `${quote(init.by.column)}, as in the model of init`, by);
  }
}

function resolve(given: FitOptions, names: readonly string[]): Settings {
  checkOptionNames(given, names, "{ k: 8 }");
  const fixedSource = resolveFixed(given);
  const options = inherit(given), counts = resolveK(options);
  const { missing = "error", seed = 0, effort = "default" } = options;
  checkInteger("seed", seed, 0, 2 ** 32 - 1);
  checkChoice("missing", missing, MISSING_ACTIONS);
  checkChoice("effort", effort, ["fast", "default", "best"]);
  checkColumns(options);
  checkSpace(options);
  checkGroups(options);
  checkSizes(options);
  checkWorkers(options);
  checkSignal(options.signal);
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
    fixedSource,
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
  if ((options as FitOptions | undefined)?.by !== undefined) {
    throw new DualmeansError(
      "INVALID_OPTION",
      "A summary has no groups, so summarize cannot take by (--by). Fit the rows by group, or summarize each group's rows on their own.",
    );
  }
  if (options && hasSizeLimits(options)) {
    throw new DualmeansError(
      "INVALID_OPTION",
      "Limits on sizes need rows, so summarize cannot take minSize or maxSize. Fit the rows themselves.",
    );
  }
  const settings = resolve(options, SUMMARIZE_NAMES);
  if (settings.ks) refuse("k", "one number", options.k);
  return settings;
}
