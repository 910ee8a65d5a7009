import { hash } from "../base/random.ts";
import type { ChunkSource, Sample } from "../base/types/chunk.ts";
import type { Model } from "../base/types/model.ts";
import { encodeAll } from "../features/space.ts";
import { measure, toModel } from "./finish.ts";
import { type FirstPass, readFirstPass, withSummary } from "./first_pass.ts";
import { HELD_LABELS } from "./held_labels.ts";
import { checkingFixed, placeFixed } from "./fixed_centers.ts";
import { planSampleRows } from "./plan.ts";
import { RowSampler } from "./row_sample.ts";
import { Run } from "./run.ts";
import { hasSizeLimits, type Settings } from "./settings.ts";
import type { Free } from "./sizing.ts";
import { solve } from "./solve.ts";
import { solveInGroups } from "./solve_wide.ts";

async function runFit(
  run: Run,
  source: ChunkSource,
  settings: Settings,
  sampleRows: number,
): Promise<{ model: Model; sample: Sample | null }> {
  const { heap } = run.crew;
  const proving = settings.certify ? await import("./certify.ts") : null;
  const prover = proving?.startProver(
    run,
    settings.findsK ? { ...settings, k: 1 } : settings,
  );
  const sizing = hasSizeLimits(settings)
    ? new (await import("./sizing.ts")).Sizing(run, source, settings)
    : null;
  const sampler = sampleRows > 0
    ? new RowSampler(sampleRows, hash(settings.seed, 4))
    : null;
  let read = await run.stage(
    "summarize",
    () =>
      readFirstPass(run, checkingFixed(source, settings), settings, {
        observe(block) {
          sampler?.add(heap, block);
          sizing?.observe(block);
          return prover?.observe(block);
        },
      }),
    () => null,
  );
  read = { ...read, fixed: await placeFixed(run, read) };
  if (read.isFromSummaries) sampler?.add(heap, read.cells!);
  const sample = sampler?.sample ?? null;
  if (sample && !read.isFromSummaries) {
    encodeAll(sample.values, read.layout.dims, read.space);
  }

  const solveFreely = async (first: FirstPass): Promise<Free> => {
    const solved = await solveInGroups(run, first) ??
      await solve(run, first = await withSummary(run, first), sample);
    return { first, solved };
  };
  const sized = await sizing?.fit(read, solveFreely);
  const { first, solved } = sized ?? await solveFreely(read);
  if (prover && first.isFromSummaries) {
    run.warn(
      "No certificate is made, as a bound is proven on rows and the " +
        "input holds summaries. Fit the rows themselves to get one.",
    );
  }
  let certificate = prover && !first.isFromSummaries
    ? await run.stage(
      "certify",
      () => proving!.certify(run, prover, first, solved.centers),
    )
    : null;
  if (sized && certificate) {
    // It was the free centers that were optimal.
    const { optimal: _, ...bound } = certificate;
    certificate = bound;
  }
  const measured = sized?.measured ??
    await measure(run, source, settings, first, solved);
  const model = toModel(run, first, solved, measured, certificate);
  const { labels } = measured;
  if (!labels) return { model, sample };
  HELD_LABELS.set(model, [labels]);
  const drawn = Int32Array.from(sampler?.positions ?? [], (row) => labels[row]);
  return { model, sample: sample && { ...sample, labels: drawn } };
}

/** The whole fit, for rows that a reader has already turned into chunks. */
export async function fitChunks(
  source: ChunkSource,
  settings: Settings,
): Promise<Model> {
  const sampleRows = settings.ks ? planSampleRows(settings) : 0;
  const { model } = await Run.perform(
    settings,
    (run) => runFit(run, source, settings, sampleRows),
  );
  return model;
}

/**
 * The same fit, and a uniform sample of its rows in the model's space. If the
 * source held summaries, the sample is of their cells.
 */
export async function fitChunksWithSample(
  source: ChunkSource,
  settings: Settings,
): Promise<{ model: Model; sample: Sample }> {
  const { model, sample } = await Run.perform(
    settings,
    (run) => runFit(run, source, settings, planSampleRows(settings)),
  );
  return { model, sample: sample! };
}
