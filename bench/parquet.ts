// Parquet: the time to decode it beside pyarrow's, and the peak memory of a run
// beside that of the same rows as an Arrow stream.
//
//     deno run -A --lock=dev.lock bench/parquet.ts time|memory [CASE...]

import { existsSync } from "node:fs";
import { inputFrames } from "../src/io/inputs.ts";
import { CACHE, denoCommand, measure, pythonCommand } from "./processes.ts";

type Case = [
  rows: number,
  dims: number,
  type: string,
  shape: string,
  writer: string,
];

const CASES: Record<string, Case> = {
  flat: [5e6, 8, "float64", "flat", "pyarrow"],
  flat_polars: [5e6, 8, "float64", "flat", "Polars"],
  flat_duckdb: [5e6, 8, "float64", "flat", "DuckDB"],
  lists: [1e5, 384, "float32", "list", "pyarrow"],
  lists_polars: [1e5, 384, "float32", "list", "Polars"],
  lists_duckdb: [1e5, 384, "float32", "list", "DuckDB"],
  wide: [3e5, 768, "float32", "flat", "pyarrow"],
  huge: [1e6, 768, "float32", "list", "pyarrow"],
};

/** The best of this many runs counts, or of one for over a gigabyte. */
const RUNS = 3;
const MIB = 2 ** 20;

/** The seconds from opening the file until every column has been numbers. */
async function decode(path: string): Promise<number> {
  await import("../src/formats/parquet/parquet_frames.ts");
  const context = { signal: new AbortController().signal, warn: console.warn };
  const start = performance.now();
  for await (const frame of inputFrames([path], {}, context)) {
    for (const column of frame.columns.keys()) await frame.numbers(column, 0);
  }
  return (performance.now() - start) / 1000;
}

function time(stem: string): string[] {
  const path = `${stem}.parquet`,
    length = Deno.statSync(path).size > 1e9 ? 1 : RUNS;
  const best = (command: string[]) => {
    const runs = Array.from(
      { length },
      () => measure(command)!.output.split(" ").map(Number),
    );
    return runs[0].map((_, i) => Math.min(...runs.map((run) => run[i])));
  };
  const [usual, tuned] = best(pythonCommand("parquet.py", "read", path));
  const [ours] = best(denoCommand("parquet.ts", "decode", path));
  return Object.entries({ ours, read_table: usual, "pyarrow's best": tuned })
    .map(([name, it]) =>
      `${name} ${it.toFixed(2)} s (${(ours / it).toFixed(1)})`
    );
}

function memory(stem: string): string[] {
  const model = `${stem}.json`, discard = ["--output", "/dev/null", "--format"];
  return Object.entries({
    "fit": ["fit", "-k", "2", "--memory", "64M", "--output", model],
    "assign to Arrow": ["assign", "--model", model, ...discard, "arrow"],
    "assign to Parquet": ["assign", "--model", model, ...discard, "parquet"],
  }).map(([name, args]) => {
    const [stream, parquet] = ["arrows", "parquet"].map((ending) =>
      measure(denoCommand("../cli.ts", ...args, `${stem}.${ending}`))!
    );
    const [base, peak] = [stream, parquet].map((it) =>
      Math.round(it.peakBytes / MIB)
    );
    return `${name} ${base} → ${peak} MiB (${parquet.seconds.toFixed(1)} s)`;
  });
}

const [mode, ...names] = Deno.args;
if (mode === "decode") console.log(await decode(names[0]));
else {
  Deno.mkdirSync(CACHE, { recursive: true });
  for (const name of names.length > 0 ? names : Object.keys(CASES)) {
    const stem = `${CACHE}/parquet_${name}`;
    if (!existsSync(`${stem}.parquet`)) {
      measure(
        pythonCommand("parquet.py", "write", stem, ...CASES[name].map(String)),
      );
    }
    console.log(
      [name, ...(mode === "memory" ? memory : time)(stem)].join(" | "),
    );
  }
}
