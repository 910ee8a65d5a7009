import type { Metric } from "../mod.ts";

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

/** The workloads that `only` names, as `letter` or `fashion-mnist:256`. */
export function narrow(
  workloads: readonly Workload[],
  only: Choices["only"],
): Workload[] {
  return workloads.filter(({ dataset, k }) =>
    !only || only.includes(dataset) || only.includes(`${dataset}:${k}`)
  );
}

/** What the command line asked of a suite. */
export interface Choices {
  readonly workloads: readonly Workload[];
  /** For the suites that have workloads of their own to `narrow`. */
  readonly only?: readonly string[];
  /** On real vectors, leaves out the contestants whose names hold one of these. */
  readonly without: readonly string[];
  /** The folder of another checkout, which joins in on real vectors. */
  readonly baseline?: string;
  /** The size of the job that goes through a pipe. */
  readonly pipe: { readonly rows: number; readonly k: number };
  readonly seeds: readonly number[];
  /** A contestant starts no further seed once it has used this many seconds. */
  readonly allowance: number;
  /** The seconds after which one fit is stopped. */
  readonly limit: number;
}
