import { hash } from "../base/random.ts";
import type { ChunkSource, Sample } from "../base/types/chunk.ts";
import type { Model } from "../base/types/model.ts";
import { encodeAll } from "../features/space.ts";
import { measure, toModel } from "./finish.ts";
import { readFirstPass, withSummary } from "./first_pass.ts";
import { checkingFixed, placeFixed } from "./fixed_centers.ts";
import { planSampleRows } from "./plan.ts";
import { RowSampler } from "./row_sample.ts";
import { Run } from "./run.ts";
import type { Settings } from "./settings.ts";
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
  const prover = proving?.startProver(run, settings);
  const sampler = sampleRows > 0
    ? new RowSampler(sampleRows, hash(settings.seed, 4))
    : null;
  let first = await run.stage(
    "summarize",
    () =>
      readFirstPass(run, checkingFixed(source, settings), settings, {
        observe(block) {
          sampler?.add(heap, block);
          return prover?.observe(block);
        },
      }),
    () => null,
  );
  first = { ...first, fixed: await placeFixed(run, first) };
  if (first.isFromSummaries) sampler?.add(heap, first.cells!);
  const sample = sampler?.sample ?? null;
  if (sample && !first.isFromSummaries) {
    encodeAll(sample.values, first.layout.dims, first.space);
  }

  const solved = await solveInGroups(run, first) ??
    await solve(run, first = await withSummary(run, first), sample);
  if (prover && first.isFromSummaries) {
    run.warn("Cannot certify from summaries, as a bound is proven on rows");
  }
  const certificate = prover && !first.isFromSummaries
    ? await run.stage(
      "certify",
      () => proving!.certify(run, prover, first, solved.centers),
    )
    : null;
  const measured = await measure(run, source, settings, first, solved);
  return {
    model: toModel(run, first, solved, measured, certificate),
    sample,
  };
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
