// One pass over a long stream, from standard input, against partial_fit.

import type { Model } from "../../mod.ts";
import { saveCenters } from "../peers/job.ts";
import {
  mebibytes,
  median,
  printHeader,
  printRow,
  rounded,
} from "../report.ts";
import * as processes from "../processes.ts";
import { admitted, type Choices } from "../workloads.ts";

const ROWS = [1e7, 1e8];
const K = 100;
const DIMS = 8;
const RUNS = 3;
const INPUT = `${processes.CACHE}/stream.arrows`;
const OURS = `${processes.CACHE}/centers-ours.f64`;
const THEIRS = `${processes.CACHE}/centers-theirs.f64`;

function fitOurs(workers: number): processes.Finished {
  const args = `fit - -k ${K} --memory 256M --workers ${workers} --format json`;
  const command = processes.denoCommand("../cli.ts", ...args.split(" "));
  const redirected = ["sh", "-c", 'exec "$@" <"$0"', INPUT, ...command];
  const finished = processes.measure(redirected)!;
  const { centers, refinedOn }: Model = JSON.parse(finished.output);
  if (refinedOn !== "summary") throw new Error(`Not one pass: ${refinedOn}`);
  saveCenters(OURS, centers);
  return finished;
}

const CONTESTANTS = [
  { name: "dualmeans, 2 workers", centers: OURS, fit: () => fitOurs(2) },
  { name: "dualmeans, 1 worker", centers: OURS, fit: () => fitOurs(1) },
  {
    name: "MiniBatchKMeans.partial_fit",
    centers: THEIRS,
    fit: () =>
      processes.runJob({
        name: "partial_fit",
        input: INPUT,
        k: K,
        seeds: [0],
        output: THEIRS,
      })!,
  },
];

export function compareStreams(choices: Choices): void {
  const contestants = admitted(CONTESTANTS, choices);
  processes.installPeers();
  printHeader(
    "rows",
    "contestant",
    "cost per row",
    "process, s",
    "million rows/s",
    "peak MiB",
  );
  for (const rows of choices.rows ? [choices.rows] : ROWS) {
    processes.measure(
      processes.pythonCommand(
        "generate_stream.py",
        INPUT,
        String(rows),
        String(DIMS),
      ),
    );
    const results = processes.inTurns(RUNS, contestants.map(({ fit }) => fit));
    // The number of workers does not change the centers.
    const files = [...new Set(contestants.map(({ centers }) => centers))];
    const costs = processes.evaluate(INPUT, files);
    contestants.forEach(({ name, centers }, i) => {
      const runs = results[i];
      const seconds = median(runs.map((run) => run.seconds));
      printRow(
        `${rows / 1e6} million`,
        name,
        (costs[files.indexOf(centers)] / rows).toFixed(4),
        rounded(seconds),
        rounded(rows / seconds / 1e6),
        mebibytes(Math.max(...runs.map((run) => run.peakBytes))),
      );
    });
  }
  Deno.removeSync(INPUT);
}
