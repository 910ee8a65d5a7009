// Real vectors held in memory, against the peers that build inverted indexes.
import { installPeers } from "../processes.ts";
import { mebibytes, printHeader, printRow, ratio, rounded } from "../report.ts";
import { baselineOf, contest, SHARES, type Standing } from "../wide/contest.ts";
import {
  checkoutsOf,
  type Contestant,
  library,
  peer,
  slowPeer,
} from "../wide/contestants.ts";
import { prepareTasks, type Task, titleOf } from "../wide/sets.ts";
import type { Choices, Workload } from "../workloads.ts";

const WORKLOADS: readonly Workload[] = [
  { dataset: "minilm-tokens", k: 256 },
  { dataset: "minilm-tokens", k: 1024 },
  { dataset: "minilm-tokens", k: 8192 },
  { dataset: "bert-tokens", k: 256 },
  { dataset: "bert-tokens", k: 1024, metric: "cosine" },
  { dataset: "glosses", k: 256 },
  { dataset: "glosses", k: 1024 },
  { dataset: "fashion-mnist", k: 256 },
  { dataset: "fashion-mnist", k: 1024 },
];
/** The peer that ratios are taken to. */
const RIVAL = "superkmeans refined";
const MOST_SMALL_K = 256;
const SAMPLE_ROWS_PER_CLUSTER = 160;
const FAISS_ROWS_PER_CLUSTER = 256;
/** Rough seconds on two cores for each of rows × dims × k. */
const PACE = { faiss: 4e-10, scikitLearn: 4e-9 };
/** A peer that is expected to take longer is run once, and remembered. */
const DAILY_SECONDS = 15;

function contestantsOf(task: Task, choices: Choices): Contestant[] {
  const { rows, dims, k, metric } = task;
  const sample = Math.min(Math.ceil(rows / 3), SAMPLE_ROWS_PER_CLUSTER * k);
  const all = [peer(RIVAL, task)];
  for (const checkout of checkoutsOf(choices)) {
    const { name } = checkout;
    all.push(
      library(`${name} fast`, checkout, task, { effort: "fast" }),
      library(name, checkout, task),
    );
    if (k > MOST_SMALL_K) continue;
    const title = `${name}, a sample and 2 Lloyd passes`;
    const { run } = library(title, checkout, task, { sample });
    all.push({
      name: title,
      lloydPasses: 2,
      // It has counted only the sample.
      run: (seed, output) => ({
        ...run(seed, output)!,
        countSeconds: undefined,
      }),
    });
  }
  const faiss = "faiss SuperKmeans";
  const faissSeconds = PACE.faiss * Math.min(rows, FAISS_ROWS_PER_CLUSTER * k) *
    dims * k;
  all.push(
    faissSeconds > DAILY_SECONDS
      ? slowPeer(faiss, task, faissSeconds, choices)
      : peer(faiss, task, choices.limit),
  );
  if (k > MOST_SMALL_K && metric === "euclidean") {
    const seconds = PACE.scikitLearn * rows * dims * k;
    all.push(slowPeer("scikit-learn", task, seconds, choices));
  }
  return all;
}

function totalOf({ trainSeconds, labelSeconds }: Standing): number {
  return trainSeconds + labelSeconds;
}

function printStandings(task: Task, standings: Map<string, Standing>): void {
  console.log(`\n**${titleOf(task)}**`);
  printHeader(
    "contestant",
    "cost",
    "train, s",
    "label, s",
    "both, s",
    "cost / rival",
    "train / rival",
    "both / rival",
    "cost / baseline",
    "both / baseline",
    ...SHARES.map((share) => `recall at ${100 * share}%`),
    "peak MiB",
  );
  const rival = standings.get(RIVAL);
  for (const one of standings.values()) {
    const before = baselineOf(one, standings);
    printRow(
      one.isRemembered ? `${one.name} (earlier run)` : one.name,
      one.cost.toPrecision(6),
      ...[one.trainSeconds, one.labelSeconds, totalOf(one)].map(rounded),
      ratio(one.cost, rival?.cost, 4),
      ratio(one.trainSeconds, rival?.trainSeconds, 2),
      ratio(totalOf(one), rival && totalOf(rival), 2),
      ratio(one.cost, before?.cost, 4),
      ratio(totalOf(one), before && totalOf(before), 2),
      ...one.recalls.map((recall) => recall.toFixed(3)),
      mebibytes(one.peakBytes),
    );
  }
}

function printGrowth(
  small: Map<string, Standing>,
  large: Map<string, Standing>,
): void {
  printHeader("contestant", "train at k = 8,192 / at k = 1,024");
  for (const { name, trainSeconds } of large.values()) {
    printRow(name, ratio(trainSeconds, small.get(name)?.trainSeconds, 2));
  }
}

export function compareVectorsInMemory(choices: Choices): void {
  installPeers();
  console.log(`\nThe rival is ${RIVAL}.`);
  const results = new Map<string, Map<string, Standing>>();
  for (const task of prepareTasks(WORKLOADS, choices)) {
    const standings = contest(task, contestantsOf(task, choices), choices);
    printStandings(task, standings);
    results.set(`${task.dataset}:${task.k}`, standings);
    const small = results.get(`${task.dataset}:1024`);
    if (task.k === 8192 && small) printGrowth(small, standings);
  }
}
