// Fits each group of a source on its own, into one model.

import { DualmeansError } from "../base/errors.ts";
import type { ChunkSource } from "../base/types/chunk.ts";
import type { Model } from "../base/types/model.ts";
import { WorkerPool } from "../compute/threads/pool.ts";
import { refuseAsPlace } from "../features/columns/place_columns.ts";
import { checkIdentifiers } from "../features/encodings/categories.ts";
import { GroupedRows } from "../features/grouped_rows.ts";
import { noRows } from "./first_pass.ts";
import { fitGroup, type GroupFit } from "./fit_group.ts";
import { GroupJobs, type HeldGroup } from "./group_jobs.ts";
import { joinGroups } from "./join_groups.ts";
import { budgetOf } from "./plan.ts";
import { groupsDeserveWorkers, isLarge, planBatchesOf } from "./plan_groups.ts";
import { Run } from "./run.ts";
import type { Settings } from "./settings.ts";
import { fitBatch, WORKER_TASKS } from "./worker_tasks.ts";

/** A center is an array, and has a count, a weight and a cost. */
const CENTER_BYTES = 64;

async function holdRows(
  run: Run,
  source: ChunkSource,
  settings: Settings,
): Promise<GroupedRows> {
  const { metric = "euclidean", missing } = settings;
  const terms = { metric, missing, budget: budgetOf(settings) };
  let held: GroupedRows | undefined;
  for await (const chunk of source.open(run.readRequest(settings))) {
    run.signal.throwIfAborted();
    if (chunk.cells) {
      throw new DualmeansError(
        "INVALID_OPTION",
        "A summary has no groups, so it cannot be fitted by group (--by). " +
          "Pass the rows themselves.",
      );
    }
    if (metric === "geo" && chunk.layout.dims !== 2) {
      refuseAsPlace(chunk.layout.features);
    }
    (held ??= new GroupedRows(chunk.layout, terms)).add(chunk);
    run.rows += chunk.rows;
  }
  if (!held?.count) throw noRows(held?.counts.omissions ?? null);
  checkIdentifiers(held.wholeLayout, held.count);
  held.means?.check(held.layout);
  run.warnOfOmissions(held.counts.omissions);
  return held;
}

/** Large groups take turns on all workers, and the others run side by side. */
async function fitAll(
  run: Run,
  held: GroupedRows,
  jobs: GroupJobs,
  onRows: (rows: number) => void,
): Promise<GroupFit[]> {
  const { crew, signal } = run, fits = new Map<HeldGroup, GroupFit>();
  let centers = 0;
  const keep = (group: HeldGroup, fit: GroupFit): void => {
    fits.set(group, fit);
    centers += fit.centers.length;
    held.checkRoom(centers * (8 * jobs.dims + CENTER_BYTES));
    onRows(group.rows.length);
  };
  const shapeOf = jobs.shapeOf.bind(jobs);
  const large = jobs.groups.filter((group) => isLarge(shapeOf(group)));
  const small = jobs.groups.filter((group) => !isLarge(shapeOf(group)));
  using local = new WorkerPool(0);
  for (const group of large) {
    const pool = crew.workers > 0 ? run.pool : local;
    keep(group, await fitGroup(jobs.jobOf(group), pool, signal));
  }
  // The longest first, so that no worker is left with one in the end.
  small.sort((a, b) => b.rows.length - a.rows.length);
  await crew.inTurns(planBatchesOf(small, shapeOf), async (batch) => {
    if (crew.workers > 0) {
      const found = await crew.solo(
        fitBatch,
        batch.map((it) => jobs.jobOf(it)),
      );
      return batch.forEach((group, i) => keep(group, found[i]));
    }
    for (const it of batch) keep(it, await fitGroup(jobs.jobOf(it), local));
    // In-thread work never yields by itself, and progress and aborts wait on timers.
    await new Promise((resume) => setTimeout(resume));
    signal.throwIfAborted();
  });
  return jobs.groups.map((group) => fits.get(group)!);
}

async function runGroups(
  run: Run,
  source: ChunkSource,
  settings: Settings,
): Promise<Model> {
  const held = await run.stage(
    "read",
    () => holdRows(run, source, settings),
    () => null,
  );
  const jobs = new GroupJobs(held, settings);
  const whole = { rows: held.count, dims: jobs.dims };
  if (groupsDeserveWorkers(settings, jobs.groups.length, whole)) {
    run.hireWorkers();
  }
  let done = 0;
  const fits = await run.stage(
    "groups",
    () => fitAll(run, held, jobs, (rows) => done += rows),
    () => done / held.count,
  );
  return joinGroups(run, settings, held, jobs, fits);
}

export function fitGroups(
  source: ChunkSource,
  settings: Settings,
): Promise<Model> {
  return Run.perform(
    settings,
    (run) => runGroups(run, source, settings),
    WORKER_TASKS,
  );
}
