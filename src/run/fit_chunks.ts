import type { ChunkSource } from "../chunk.ts";
import { RowSampler, type Sample } from "../ingest/row_sample.ts";
import type { Model } from "../model.ts";
import { type FitOptions, resolveOptions, type Settings } from "../options.ts";
import { hash } from "../random.ts";
import { dominanceWarning } from "../space/dominance.ts";
import { applyScales } from "../space/space.ts";
import { variancesOf } from "../space/spread.ts";
import { measure, toModel } from "./finish.ts";
import { type FirstPass, readFirstPass } from "./first_pass.ts";
import { planSampleRows } from "./plan.ts";
import { Run } from "./run.ts";
import { solve } from "./solve.ts";

function warnOfInput(run: Run, first: FirstPass): void {
  const { layout: { features }, space, cells } = first;
  run.warnOfSkipped(first.skippedRows);
  if (features.length === 1 || space.scales || space.metric === "cosine") {
    return;
  }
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
  const certifier = settings.certify
    ? new (await import("../certify/certify.ts")).Certifier(run, settings)
    : null;
  const sampler = sampleRows > 0
    ? new RowSampler(sampleRows, hash(settings.seed, 4))
    : null;
  const first = await run.stage(
    "summarize",
    () =>
      readFirstPass(run, source, settings, {
        observe(block) {
          sampler?.add(heap, block);
          return certifier?.observe(block);
        },
      }),
    () => null,
  );
  warnOfInput(run, first);
  if (first.isFromSummaries) sampler?.add(heap, first.cells);
  const sample = sampler?.sample ?? null;
  if (sample && !first.isFromSummaries) applyScales(sample.values, first.space);

  // Summaries bring their own seed.
  const seeded = { ...settings, seed: first.seed };
  const solved = await solve(run, first, seeded, sample);
  if (certifier && first.isFromSummaries) {
    run.warn("Cannot certify from summaries, as a bound is proven on rows");
  }
  const certificate = certifier && !first.isFromSummaries
    ? await run.stage("certify", () => certifier.certify(first, solved.centers))
    : null;
  const measured = await measure(run, source, settings, first, solved);
  return {
    model: toModel(run, seeded, first, solved, measured, certificate),
    sample,
  };
}

/** The whole fit, for rows that a reader has already turned into chunks. */
export async function fitChunks(
  source: ChunkSource,
  options: FitOptions,
): Promise<Model> {
  const settings = resolveOptions(options);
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
  options: FitOptions,
): Promise<{ model: Model; sample: Sample }> {
  const settings = resolveOptions(options);
  const { model, sample } = await Run.perform(
    settings,
    (run) => runFit(run, source, settings, planSampleRows(settings)),
  );
  return { model, sample: sample! };
}
