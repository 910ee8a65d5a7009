import { CERTIFY_TASKS } from "../certify/tasks.ts";
import { sweepK } from "../choose_k/sweep.ts";
import type { Team } from "../pool/team.ts";
import {
  buildCandidatesTask,
  chooseCenters,
  projectCells,
} from "../primal_dual/choose.ts";
import { refineOnCells, refineOnRows } from "../refine/refine.ts";
import { labelPoints, tally } from "../refine/tally.ts";
import { standardize } from "../space/spread.ts";
import { mergeCells, reduceCells } from "../summarize/cells.ts";

/** What a worker can be asked to lead. Arguments and results are plain data. */
const TASKS = {
  reduceCells,
  mergeCells,
  standardize,
  projectCells,
  buildCandidates: buildCandidatesTask,
  chooseCenters,
  refineOnCells,
  refineOnRows,
  sweepK,
  labelPoints,
  tally,
  ...CERTIFY_TASKS,
};

type Tasks = typeof TASKS;
export type TaskName = keyof Tasks;
export type TaskArgs<Name extends TaskName> = Tasks[Name] extends
  (team: Team, ...args: infer Args) => unknown ? Args : never;
export type TaskResult<Name extends TaskName> = ReturnType<Tasks[Name]>;

export function perform(team: Team, name: TaskName, args: unknown[]): unknown {
  const task = TASKS[name] as (team: Team, ...args: unknown[]) => unknown;
  return task(team, ...args);
}
