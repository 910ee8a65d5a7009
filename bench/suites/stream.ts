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
  { name: "dualmeans, 2 workers", isOurs: true, fit: () => fitOurs(2) },
  { name: "dualmeans, 1 worker", isOurs: true, fit: () => fitOurs(1) },
  {
    name: "MiniBatchKMeans.partial_fit",
    isOurs: false,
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

export function compareStreams(): void {
  processes.installPeers();
  printHeader(
    "rows",
    "contestant",
    "cost per row",
    "process, s",
    "million rows/s",
    "peak MiB",
  );
  for (const rows of [1e7, 1e8]) {
    processes.measure(
      processes.pythonCommand(
        "generate_stream.py",
        INPUT,
        String(rows),
        String(DIMS),
      ),
    );
    // In turns, so that a slow spell of the machine falls on all of them.
    const rounds = Array.from(
      { length: RUNS },
      () => CONTESTANTS.map(({ fit }) => fit()),
    );
    const [ours, theirs] = processes.evaluate(INPUT, [OURS, THEIRS]);
    CONTESTANTS.forEach(({ name, isOurs }, i) => {
      const runs = rounds.map((round) => round[i]);
      const seconds = median(runs.map((run) => run.seconds));
      printRow(
        `${rows / 1e6} million`,
        name,
        ((isOurs ? ours : theirs) / rows).toFixed(4),
        rounded(seconds),
        rounded(rows / seconds / 1e6),
        mebibytes(Math.max(...runs.map((run) => run.peakBytes))),
      );
    });
  }
  Deno.removeSync(INPUT);
}
