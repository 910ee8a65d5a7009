import { hash } from "../base/random.ts";
import type { ChunkSource, Sample } from "../base/types/chunk.ts";
import type { Model } from "../base/types/model.ts";
import { dominanceWarning } from "../features/dominance.ts";
import { encodeAll, isPlain } from "../features/space.ts";
import { variancesOf } from "../stages/summarize/spread.ts";
import { measure, toModel } from "./finish.ts";
import { type FirstPass, readFirstPass } from "./first_pass.ts";
import { planSampleRows } from "./plan.ts";
import { RowSampler } from "./row_sample.ts";
import { Run } from "./run.ts";
import type { Settings } from "./settings.ts";
import { solve } from "./solve.ts";

function warnOfInput(run: Run, first: FirstPass): void {
  const { layout: { features }, space, cells } = first;
  run.warnOfSkipped(first.skippedRows);
  if (features.length === 1 || !isPlain(space)) return;
  const warning = dominanceWarning(
    features,
    variancesOf(run.crew.local, cells),
  );
  if (warning) run.warn(warning);
}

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
  const first = await run.stage(
    "summarize",
    () =>
      readFirstPass(run, source, settings, {
        observe(block) {
          sampler?.add(heap, block);
          return prover?.observe(block);
        },
      }),
    () => null,
  );
  warnOfInput(run, first);
  if (first.isFromSummaries) sampler?.add(heap, first.cells);
  const sample = sampler?.sample ?? null;
  if (sample && !first.isFromSummaries) {
    encodeAll(sample.values, first.cells.dims, first.space);
  }

  const solved = await solve(run, first, first.settings, sample);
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
