// Fits wide rows in memory with some checkout of dualmeans, and prints a `Timing`.
import { pathToFileURL } from "node:url";
import { tableFromIPC } from "npm:apache-arrow@21.2.0";
import type * as Library from "../../mod.ts";
import type { Table } from "../../src/base/deps/arrow.ts";
import { seededRandom } from "../../src/base/random.ts";
import { toTable } from "../data.ts";
import { saveCenters } from "./job.ts";

/** The process's one argument, as JSON. */
export interface WideJob {
  readonly checkout: string;
  readonly input: string;
  readonly output: string;
  readonly options: Library.SummarizeOptions;
  /** Fits a uniform sample of this many rows. */
  readonly sample?: number;
  /** Fits from the summaries of this many consecutive parts. */
  readonly summaries?: number;
}

function sampleOf(table: Table, rows: number, seed: number): Table {
  const column = table.getChildAt(0)!, dims: number = column.type.listSize;
  const values = new Float32Array(rows * dims), random = seededRandom(seed);
  for (let row = 0, taken = 0; taken < rows; row++) {
    if (random() * (table.numRows - row) >= rows - taken) continue;
    values.set(column.get(row).toArray(), dims * taken++);
  }
  return toTable({ name: "sample", rows, dims, values });
}

const job: WideJob = JSON.parse(Deno.args[0]);
const { fit, summarize }: typeof Library = await import(
  pathToFileURL(`${job.checkout}/mod.ts`).href
);

async function sourceOf(table: Table): Promise<Library.Source> {
  const { sample, summaries, options } = job;
  if (sample) return sampleOf(table, sample, options.seed ?? 0);
  if (!summaries) return table;
  const parts = [], size = Math.ceil(table.numRows / summaries);
  for (let row = 0; row < table.numRows; row += size) {
    parts.push(await summarize(table.slice(row, row + size), options));
  }
  return parts;
}

const table = tableFromIPC(Deno.readFileSync(job.input));
const start = performance.now();
const model = await fit(await sourceOf(table), job.options);
const seconds = (performance.now() - start) / 1000;
saveCenters(job.output, model.centers);
console.log(JSON.stringify({
  seconds,
  countSeconds: model.seconds.measure ?? 0,
  refinedOn: model.refinedOn,
}));
