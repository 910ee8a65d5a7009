// Parquet: the time to decode it beside pyarrow's, and the peak memory of a run
// beside that of the same rows as an Arrow stream.
import { existsSync } from "node:fs";
import {
  CACHE,
  denoCommand,
  installPeers,
  measure,
  pythonCommand,
} from "../processes.ts";
import { mebibytes, printHeader, printRow, ratio, rounded } from "../report.ts";
import { type Choices, isChosen } from "../workloads.ts";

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

/** Each chosen case's name, and the path of its two files without their endings. */
function* prepareFiles({ only }: Choices): Iterable<[string, string]> {
  installPeers();
  for (const [name, shape] of Object.entries(CASES)) {
    if (!isChosen(name, only)) continue;
    const stem = `${CACHE}/parquet_${name}`;
    if (!existsSync(`${stem}.parquet`)) {
      measure(pythonCommand("parquet.py", "write", stem, ...shape.map(String)));
    }
    yield [name, stem];
  }
}

/** The least of each number that a command prints. */
function bestOf(length: number, command: string[]): number[] {
  const runs = Array.from(
    { length },
    () => measure(command)!.output.split(" ").map(Number),
  );
  return runs[0].map((_, i) => Math.min(...runs.map((run) => run[i])));
}

export function compareParquetReaders(choices: Choices): void {
  printHeader(
    "file",
    "dualmeans, s",
    "`read_table`, s",
    "pyarrow tuned, s",
    "time / tuned",
  );
  for (const [name, stem] of prepareFiles(choices)) {
    const path = `${stem}.parquet`;
    const runs = Deno.statSync(path).size > 1e9 ? 1 : RUNS;
    // Brings the file into the page cache, or the first reader would pay for that.
    measure(["cksum", path]);
    const [usual, tuned] = bestOf(
      runs,
      pythonCommand("parquet.py", "read", path),
    );
    const [ours] = bestOf(runs, denoCommand("peers/ours_parquet.ts", path));
    printRow(name, ...[ours, usual, tuned].map(rounded), ratio(ours, tuned, 1));
  }
}

export function measureParquetMemory(choices: Choices): void {
  console.log("\nPeak MiB from Parquet, and in brackets from an Arrow stream.");
  printHeader("file", "`fit`", "`assign` to Arrow", "`assign` to Parquet");
  for (const [name, stem] of prepareFiles(choices)) {
    const model = `${stem}.json`;
    const assign = ["assign", "--model", model, "--output", "/dev/null"];
    const peaks = [
      ["fit", "-k", "2", "--memory", "64M", "--output", model],
      [...assign, "--format", "arrow"],
      [...assign, "--format", "parquet"],
    ].map((args) => {
      const [parquet, stream] = ["parquet", "arrows"]
        .map((ending) => denoCommand("../cli.ts", ...args, `${stem}.${ending}`))
        .map((command) => mebibytes(measure(command)!.peakBytes));
      return `${parquet} (${stream})`;
    });
    printRow(name, ...peaks);
  }
}
