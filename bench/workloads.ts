import type { Effort, Metric } from "../mod.ts";

/** A data set, and the clusters to find in it. */
export interface Workload {
  readonly dataset: string;
  readonly k: number;
  readonly metric?: Metric;
}

export const WORKLOADS: readonly Workload[] = [
  { dataset: "zipcodes", k: 100 },
  { dataset: "flights", k: 50 },
  { dataset: "birch1", k: 100 },
  { dataset: "skin", k: 25 },
  { dataset: "letter", k: 100 },
  { dataset: "fashion-mnist", k: 10 },
  { dataset: "fashion-mnist", k: 256 },
  { dataset: "fashion-mnist", k: 1024 },
  { dataset: "embeddings", k: 1024 },
];

export function isChosen(name: string, only: Choices["only"]): boolean {
  return !only || only.includes(name);
}

/** The workloads that `only` names, as `letter` or `fashion-mnist:256`. */
export function narrow(
  workloads: readonly Workload[],
  only: Choices["only"],
): Workload[] {
  return workloads.filter(({ dataset, k }) =>
    isChosen(dataset, only) || isChosen(`${dataset}:${k}`, only)
  );
}

/** The contestants that `without` does not leave out. */
export function admitted<T extends { readonly name: string }>(
  contestants: readonly T[],
  { without }: Choices,
): T[] {
  return contestants
    .filter(({ name }) => !without.some((words) => name.includes(words)));
}

/** What the command line asked of a suite. */
export interface Choices {
  readonly workloads: readonly Workload[];
  /** For the suites that have workloads of their own to `narrow`. */
  readonly only?: readonly string[];
  /** Leaves out the contestants whose names hold one of these. */
  readonly without: readonly string[];
  /** The folder of another checkout, which joins in on real vectors. */
  readonly baseline?: string;
  /** The size of a generated stream, in place of the suite's own. */
  readonly rows?: number;
  /** The clusters to find in the rows that go through a pipe. */
  readonly k: number;
  /** For the bounds and the published optima. */
  readonly effort?: Effort;
  /** Whether `verify` checks each bound. */
  readonly verifies: boolean;
  readonly seeds: readonly number[];
  /** A contestant starts no further seed once its fits have taken this many seconds. */
  readonly allowance: number;
  /** The seconds after which one fit is stopped. */
  readonly limit: number;
}
