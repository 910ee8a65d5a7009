// Where the rows of one group become its centers: in a fit like any other.

import { DualmeansError } from "../base/errors.ts";
import type { ChunkSource } from "../base/types/chunk.ts";
import type { Model } from "../base/types/model.ts";
import type { Pool } from "../base/types/options.ts";
import { WorkerPool } from "../compute/threads/pool.ts";
import type { Team } from "../compute/threads/team.ts";
import type { PlainChunk } from "../features/grouped_rows.ts";
import { fitChunks } from "./fit_chunks.ts";
import { HELD_LABELS } from "./held_labels.ts";
import type { Settings } from "./settings.ts";

/** One group's fit. For a worker, all of it is plain data. */
export interface GroupJob {
  /** For messages. */
  readonly name: string;
  /** It can be gone through more than once. */
  readonly chunks: Iterable<PlainChunk>;
  readonly settings: Settings;
}

/** What is kept of a group's fit. */
export type GroupFit =
  & Pick<
    Model,
    | "features"
    | "scales"
    | "means"
    | "centers"
    | "counts"
    | "weights"
    | "costs"
    | "refinedOn"
    | "primalDual"
    | "warnings"
    | "sizes"
  >
  & { readonly labels?: Int32Array };

export async function fitGroup(
  { name, chunks, settings }: GroupJob,
  pool: Pool,
  signal?: AbortSignal,
): Promise<GroupFit> {
  const locate = (): string => `a row of ${name}`;
  const source: ChunkSource = {
    canReopen: true,
    async *open() {
      for (const chunk of chunks) yield { ...chunk, locate };
    },
  };
  const model = await fitChunks(source, {
    ...settings,
    pool,
    signal,
    onWarning() {},
  }).catch((cause) => {
    if (!(cause instanceof DualmeansError) || signal?.aborted) throw cause;
    const message = `In ${name}: ${cause.message}`;
    throw new DualmeansError(cause.code, message, { cause });
  });
  const { features, scales, means, centers, counts, weights, costs } = model;
  const { refinedOn, primalDual, warnings } = model;
  const clusters = { centers, counts, weights, costs };
  return {
    features,
    scales,
    means,
    ...clusters,
    refinedOn,
    primalDual,
    warnings,
    sizes: model.sizes,
    labels: HELD_LABELS.get(model)?.[0],
  };
}

/** A worker fits in memory of its own, which each fit leaves to the next. */
let ownPool: WorkerPool | undefined;

/** Fits groups one after another on this thread, until the team's run is cancelled. */
export async function fitInTurn(
  team: Team,
  jobs: readonly GroupJob[],
): Promise<GroupFit[]> {
  const fits: GroupFit[] = [];
  for (const job of jobs) {
    team.throwIfCancelled();
    fits.push(await fitGroup(job, ownPool ??= new WorkerPool(0)));
  }
  return fits;
}
