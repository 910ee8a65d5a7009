// Real vectors that do not fit in `memory`: one pass, a file read again, summaries.
import { installPeers, measure, pythonCommand } from "../processes.ts";
import { mebibytes, printHeader, printRow, ratio, rounded } from "../report.ts";
import {
  baselineOf,
  contest,
  inScratch,
  SHARES,
  type Standing,
} from "../wide/contest.ts";
import {
  type Checkout,
  checkoutsOf,
  type Contestant,
  fitByCommand,
  library,
  peer,
} from "../wide/contestants.ts";
import { prepareTasks, type Task, titleOf } from "../wide/sets.ts";
import type { Choices, Workload } from "../workloads.ts";

const WORKLOADS: readonly Workload[] = [
  { dataset: "minilm-tokens", k: 256 },
  { dataset: "glosses", k: 256 },
  { dataset: "glosses", k: 1024 },
];
/** The files that peers/reorder.py writes. */
const ORDERS = ["shuffled", "by cluster", "by coordinate"];
const MEMORY_SHARE = 1 / 6;
const SUMMARIES = 8;

function memoryOf({ rows, dims }: Task): number {
  return Math.round(MEMORY_SHARE * rows * dims * 4);
}

function routesOf(
  checkout: Checkout,
  task: Task,
  folder: string,
): Contestant[] {
  const flags = ["-k", `${task.k}`, "--memory", `${memoryOf(task)}`];
  const route = (
    title: string,
    input: string,
    feeder?: string[],
  ): Contestant => ({
    name: `${checkout.name}, ${title}`,
    run: (seed, output) =>
      fitByCommand(
        checkout,
        [input, ...flags, "--seed", `${seed}`],
        output,
        feeder,
      ),
  });
  return [
    library(`${checkout.name}, in memory`, checkout, task),
    ...ORDERS.map((order) =>
      route(`one pass, ${order}`, "-", ["cat", `${folder}/${order}.arrows`])
    ),
    route("read again, shuffled", `${folder}/shuffled.arrows`),
    library(`${checkout.name}, ${SUMMARIES} summaries`, checkout, task, {
      summaries: SUMMARIES,
    }),
  ];
}

function printStandings(task: Task, standings: Map<string, Standing>): void {
  console.log(
    `\n**${titleOf(task)}, memory = ${mebibytes(memoryOf(task))} MiB**`,
  );
  printHeader(
    "contestant",
    "cost",
    "fit, s",
    "cost / in memory",
    "cost / baseline",
    "time / baseline",
    ...SHARES.map((share) => `recall at ${100 * share}%`),
    "peak MiB",
    "refined on",
  );
  for (const one of standings.values()) {
    const owner = one.name.startsWith("baseline") ? "baseline" : "dualmeans";
    const before = baselineOf(one, standings);
    printRow(
      one.name,
      one.cost.toPrecision(6),
      rounded(one.seconds),
      ratio(one.cost, standings.get(`${owner}, in memory`)?.cost, 4),
      ratio(one.cost, before?.cost, 4),
      ratio(one.seconds, before?.seconds, 2),
      ...one.recalls.map((recall) => recall.toFixed(3)),
      mebibytes(one.peakBytes),
      one.refinedOn ?? "",
    );
  }
}

export function compareVectorStreams(choices: Choices): void {
  installPeers();
  for (const task of prepareTasks(WORKLOADS, choices)) {
    inScratch((folder) => {
      measure(pythonCommand("reorder.py", task.input, `${task.k}`, folder));
      const ours = checkoutsOf(choices)
        .flatMap((checkout) => routesOf(checkout, task, folder));
      const theirs = ORDERS.map((order) => ({
        ...peer("partial_fit", { ...task, input: `${folder}/${order}.arrows` }),
        name: `partial_fit, ${order}`,
      }));
      printStandings(task, contest(task, [...ours, ...theirs], choices));
    });
  }
}
