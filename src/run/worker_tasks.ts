import type { TaskTable } from "../compute/threads/task.ts";
import type { Team } from "../compute/threads/team.ts";
import type { GroupFit, GroupJob } from "./fit_group.ts";
import { TASKS } from "./tasks.ts";

/** Batches take turns, or each would need memory of its own. */
let turn: Promise<unknown> = Promise.resolve();

/** Whole fits need far more code than stages do, so a worker loads it on demand. */
export function fitBatch(
  team: Team,
  jobs: readonly GroupJob[],
): Promise<GroupFit[]> {
  const fits = turn.then(() => import("./fit_group.ts"))
    .then(({ fitInTurn }) => fitInTurn(team, jobs));
  turn = fits.then(() => {}, () => {});
  return fits;
}

/** All that a worker can be asked for: the tasks of a fit, and whole fits of groups. */
export const WORKER_TASKS: TaskTable = { ...TASKS, fitBatch };
