import type { ChunkSource } from "../chunk.ts";
import type { Model } from "../model.ts";
import { type FitOptions, resolveOptions } from "../options.ts";
import { readFirstPass } from "./first_pass.ts";
import { finish } from "./finish.ts";
import { Run } from "./run.ts";
import { chooseStart, refineStart } from "./solve.ts";

/** The whole fit, for rows that a reader has already turned into chunks. */
export async function fitChunks(
  source: ChunkSource,
  options: FitOptions,
): Promise<Model> {
  const settings = resolveOptions(options);
  return await Run.perform(settings, async (run) => {
    const first = await run.stage(
      "summarize",
      () => readFirstPass(run, source, settings),
      () => null,
    );
    const start = await chooseStart(run, first, settings);
    const centers = await refineStart(run, first, start, settings);
    return finish(run, source, settings, first, centers, start.facts);
  });
}
