import type { TaskTable } from "../compute/threads/task.ts";
import type { Team } from "../compute/threads/team.ts";
import type { GroupFit, GroupJob } from "./fit_group.ts";
import { TASKS } from "./tasks.ts";

/** Whole fits need far more code than stages do, so a worker loads it on demand. */
export async function fitBatch(
  team: Team,
  jobs: readonly GroupJob[],
): Promise<GroupFit[]> {
  const { fitInTurn } = await import("./fit_group.ts");
  return await fitInTurn(team, jobs);
}

/** All that a worker can be asked for: the tasks of a fit, and whole fits of groups. */
export const WORKER_TASKS: TaskTable = { ...TASKS, fitBatch };
