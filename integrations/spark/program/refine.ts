// A Lloyd pass in three parts: tally a partition, add tallies, move the centers.

import { resolveSummarizeOptions } from "../../../src/api/options/fit_options.ts";
import { DualmeansError } from "../../../src/base/errors.ts";
import type { ChunkSource } from "../../../src/base/types/chunk.ts";
import type { Model } from "../../../src/base/types/model.ts";
import type { Points } from "../../../src/compute/kernels/core.generated.ts";
import type { Heap } from "../../../src/compute/memory/heap.ts";
import {
  allocateCells,
  type Cells,
  totalScatter,
} from "../../../src/compute/points/cells.ts";
import { copyPoints } from "../../../src/compute/points/points.ts";
import { numericOf } from "../../../src/features/encodings/categories.ts";
import {
  centersInSpace,
  pointDims,
  publishCenters,
} from "../../../src/features/space.ts";
import { moveToMeans } from "../../../src/run/finish.ts";
import { addTally, tallySource } from "../../../src/run/reread.ts";
import { Run } from "../../../src/run/run.ts";
import { chunksOf, type Job, readWhole } from "./input.ts";

/** A model with its exact figures, and the centers of the next pass. */
export interface Step {
  readonly model: Model;
  readonly next: number[][];
}

function inThread<Result>(job: Job, action: (run: Run) => Promise<Result>) {
  return Run.perform({ workers: 0, onWarning: job.warn }, action);
}

function loadCenters({ crew }: Run, model: Model): Points {
  const values = centersInSpace(model.centers, model);
  return copyPoints(crew.local.scope(), values, pointDims(model));
}

/** A tally travels as its allocation: means, weights, row counts and costs. */
function bytesOf(heap: Heap, { values, count, dims }: Cells): Uint8Array {
  return heap.u8(values, 8 * count * (dims + 3));
}

/** The layout of the partition's points, which the tally needs before it reads any row. */
async function peekLayout(run: Run, job: Job) {
  const widths = numericOf(job.model).map(({ width }) => width);
  const chunks = chunksOf(job, widths).open(run.readRequest(job.options));
  const iterator = chunks[Symbol.asyncIterator]();
  const first = await iterator.next();
  if (first.done) throw new Error("Python sent a partition without rows");
  const source: ChunkSource = {
    canReopen: false,
    async *open() {
      yield first.value;
      yield* { [Symbol.asyncIterator]: () => iterator };
    },
  };
  const { features } = job.model, dims = pointDims(job.model);
  return { layout: { ...first.value.layout, features, dims }, source };
}

/** Per-cluster sums of a partition's rows. */
export function tallyRows(job: Job): Promise<Uint8Array> {
  return inThread(job, async (run) => {
    const { layout, source } = await peekLayout(run, job);
    const totals = await tallySource(
      run,
      source,
      resolveSummarizeOptions(job.options),
      { layout, space: job.model, rows: null },
      loadCenters(run, job.model),
    );
    return bytesOf(run.crew.heap, totals).slice();
  });
}

async function readTallies(heap: Heap, { input, model }: Job): Promise<Cells> {
  const allocate = () =>
    allocateCells(heap, model.centers.length, pointDims(model));
  const totals = allocate();
  const bytes = new Uint8Array(bytesOf(heap, totals).length);
  while (await readWhole(input, bytes)) {
    const part = allocate();
    bytesOf(heap, part).set(bytes);
    addTally(heap, totals, part);
  }
  return totals;
}

/** The sum of tallies, in the order they come. */
export function addTallies(job: Job): Promise<Uint8Array> {
  return inThread(
    job,
    async ({ crew: { heap } }) =>
      bytesOf(heap, await readTallies(heap, job)).slice(),
  );
}

/** Ends a pass, given the tallies of all rows. */
export function takeStep(job: Job): Promise<Step> {
  return inThread(job, async (run) => {
    const { heap } = run.crew, { model } = job;
    const totals = await readTallies(heap, job);
    const listOf = (array: "rowCounts" | "weights" | "scatters") =>
      Array.from(heap.f64(totals[array], totals.count));
    const counts = listOf("rowCounts");
    const rows = counts.reduce((sum, count) => sum + count);
    if (rows !== model.rows) refuseChange(rows, model.rows);
    const centers = loadCenters(run, model);
    moveToMeans(heap, centers, totals);
    return {
      model: {
        ...model,
        counts,
        weights: listOf("weights"),
        costs: listOf("scatters"),
        cost: totalScatter(heap, totals),
        costIsExact: true,
        refinedOn: "reread",
      },
      next: publishCenters(heap, centers, model),
    };
  });
}

function refuseChange(rows: number, before: number): never {
  throw new DualmeansError(
    "SOURCE_CHANGED",
    `The DataFrame gave ${rows} rows instead of ${before} ` +
      "when it was read again. Checkpoint it first, or set passes=0.",
  );
}
