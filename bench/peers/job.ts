// What a contestant's process is given, and how it answers.
import { tableFromIPC } from "npm:apache-arrow@21.2.0";
import type { Metric } from "../../mod.ts";
import type { Table } from "../../src/base/deps/arrow.ts";

/** The process's one argument, as JSON. It prints the seconds of each fit. */
export interface Job {
  readonly name: string;
  /** An Arrow stream with one vector column. */
  readonly input: string;
  readonly k: number;
  /** Only faiss and superkmeans take `"cosine"`. */
  readonly metric?: Metric;
  /** One fit for each, in this order. */
  readonly seeds: readonly number[];
  /** Receives the last fit's centers, as raw float64. */
  readonly output: string;
}

export function saveCenters(path: string, centers: number[][]): void {
  const values = Float64Array.from(centers.flat());
  Deno.writeFileSync(path, new Uint8Array(values.buffer));
}

type Fit = (seed: number) => number[][] | Promise<number[][]>;

/** Serves this process's job. What `prepare` does is not part of a fit's time. */
export async function serve(
  prepare: (job: Job, table: Table) => Fit | Promise<Fit>,
): Promise<void> {
  const job: Job = JSON.parse(Deno.args[0]);
  const fit = await prepare(job, tableFromIPC(Deno.readFileSync(job.input)));
  const seconds: number[] = [];
  let centers: number[][] = [];
  for (const seed of job.seeds) {
    const start = performance.now();
    centers = await fit(seed);
    seconds.push((performance.now() - start) / 1000);
  }
  saveCenters(job.output, centers);
  console.log(JSON.stringify(seconds));
}
