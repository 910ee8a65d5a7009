/** A data set of `loadDataset`, and the clusters to find in it. */
export interface Workload {
  readonly dataset: string;
  readonly k: number;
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

/** What the command line asked of a suite. */
export interface Choices {
  readonly workloads: readonly Workload[];
  readonly seeds: readonly number[];
  /** A contestant starts no further seed once it has used this many seconds. */
  readonly allowance: number;
  /** The seconds after which one fit is stopped. */
  readonly limit: number;
}
