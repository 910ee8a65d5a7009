// One pass over a long stream, from standard input, against partial_fit.
import { closeSync, openSync } from "node:fs";
import type { Model } from "../../mod.ts";
import {
  CACHE,
  denoCommand,
  evaluate,
  type Finished,
  installPeers,
  measure,
  pythonCommand,
  runJob,
} from "../processes.ts";
import {
  mebibytes,
  median,
  printHeader,
  printRow,
  rounded,
} from "../report.ts";

const K = 100;
const DIMS = 8;
const RUNS = 3;
const INPUT = `${CACHE}/stream.arrows`;

function fitOurs(workers: number, seed: number, output: string): Finished {
  const flags =
    `-k ${K} --memory 256M --workers ${workers} --seed ${seed} --format json`;
  const stdin = openSync(INPUT, "r");
  const finished = measure(
    denoCommand("../cli.ts", "fit", "-", ...flags.split(" ")),
    { stdin },
  )!;
  closeSync(stdin);
  const { centers, refinedOn }: Model = JSON.parse(finished.output);
  if (refinedOn !== "summary") throw new Error(`Not one pass: ${refinedOn}`);
  Deno.writeFileSync(
    output,
    new Uint8Array(Float64Array.from(centers.flat()).buffer),
  );
  return finished;
}

const CONTESTANTS: Record<string, (seed: number, output: string) => Finished> =
  {
    "dualmeans, 2 workers": (seed, output) => fitOurs(2, seed, output),
    "dualmeans, 1 worker": (seed, output) => fitOurs(1, seed, output),
    "MiniBatchKMeans.partial_fit": (seed, output) =>
      runJob({
        name: "partial_fit",
        input: INPUT,
        k: K,
        seeds: [seed],
        output,
      })!,
  };

export function compareStreams(): void {
  installPeers();
  printHeader(
    "rows",
    "contestant",
    "cost per row",
    "process, s",
    "million rows/s",
    "peak MiB",
  );
  for (const rows of [1e7, 1e8]) {
    measure(
      pythonCommand("generate_stream.py", INPUT, String(rows), String(DIMS)),
    );
    for (const [name, fit] of Object.entries(CONTESTANTS)) {
      const outputs = Array.from(
        { length: RUNS },
        (_, seed) => `${CACHE}/centers-${seed}.f64`,
      );
      const runs = outputs.map((output, seed) => fit(seed, output));
      const seconds = median(runs.map((run) => run.seconds));
      printRow(
        `${rows / 1e6} million`,
        name,
        (median(evaluate(INPUT, outputs)) / rows).toFixed(4),
        rounded(seconds),
        rounded(rows / seconds / 1e6),
        mebibytes(Math.max(...runs.map((run) => run.peakBytes))),
      );
    }
  }
  Deno.removeSync(INPUT);
}
