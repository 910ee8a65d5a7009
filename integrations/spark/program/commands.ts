// What the program can be asked to do. Each command yields its output's bytes.

import { checkAssignment } from "../../../src/api/options/assign_options.ts";
import {
  resolveOptions,
  resolveSummarizeOptions,
} from "../../../src/api/options/fit_options.ts";
import { DualmeansError } from "../../../src/base/errors.ts";
import { centersToIpc } from "../../../src/formats/model/centers_batch.ts";
import { readNamedModel } from "../../../src/formats/model/read_model.ts";
import { summaryToIpc } from "../../../src/formats/summary/summary_batch.ts";
import { fitChunks } from "../../../src/run/fit_chunks.ts";
import { Labeller } from "../../../src/run/labeller.ts";
import { summarizeChunks } from "../../../src/run/summarize_chunks.ts";
import { chunksOf, framesOf, type Job } from "./input.ts";
import { addTallies, takeStep, tallyRows } from "./refine.ts";

type Command = (job: Job) => AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

function toJson(value: object): Uint8Array {
  return new TextEncoder().encode(JSON.stringify(value));
}

/** Spark gives a task one core, so there are no workers. */
function optionsOf({ options, warn }: Job) {
  return { ...options, workers: 0, onWarning: warn };
}

export const COMMANDS: Readonly<Record<string, Command>> = {
  /** Refuses bad options before any Spark job starts. */
  check({ options }) {
    resolveSummarizeOptions(options);
    return [];
  },
  /** Rows or summaries in, one summary out. */
  async *summarize(job) {
    const settings = resolveSummarizeOptions(optionsOf(job));
    const summary = await summarizeChunks(chunksOf(job), settings);
    yield await summaryToIpc(summary, "stream");
  },
  async *solve(job) {
    yield toJson(
      await fitChunks(chunksOf(job), resolveOptions(optionsOf(job))),
    );
  },
  async *tally(job) {
    yield await tallyRows(job);
  },
  async *add(job) {
    yield await addTallies(job);
  },
  async *step(job) {
    yield toJson(await takeStep(job));
  },
  /** Answers each batch with its float64 distances, then its int32 clusters. */
  async *assign(job) {
    const { missing } = job.options;
    const options = { missing, workers: 0, onWarning: job.warn };
    checkAssignment(job.model, options);
    using labeller = new Labeller(job.model, options);
    for await (const frame of framesOf(job)) {
      const { distances, clusters } = await labeller.label(frame);
      yield new Uint8Array(distances.buffer);
      yield new Uint8Array(clusters.buffer);
    }
    labeller.finish();
  },
  save: ({ model }) => [centersToIpc(model, "file")],
  async *load({ input, origin }) {
    const file = new Response(ReadableStream.from(input.chunks()));
    const model = await readNamedModel(await file.bytes(), origin);
    if (model.by) {
      throw new DualmeansError(
        "INVALID_MODEL",
        `Spark cannot apply ${origin}, which was fitted by group (--by). Label the rows with the assign command.`,
      );
    }
    yield toJson(model);
  },
};
