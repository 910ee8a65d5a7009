import { labelPoints, tally } from "../compute/nearest/tally.ts";
import type { TaskTable } from "../compute/threads/task.ts";
import { standardize } from "../features/encodings/standardize.ts";
import { proposeCandidates } from "../stages/candidates/candidates.ts";
import { runLoops } from "../stages/certify/common/loops.ts";
import { sweepK } from "../stages/choose_k/sweep.ts";
import { openFacilities } from "../stages/facility/open.ts";
import { chooseCenters } from "../stages/primal_dual/choose.ts";
import { projectCells } from "../stages/project/project.ts";
import { refineOnCells, refineOnRows } from "../stages/refine/refine.ts";
import { mergeCells, reduceCells } from "../stages/summarize/reduce.ts";

/** What a worker can be asked to lead. Its entry point hands it this table. */
export const TASKS: TaskTable = {
  reduceCells,
  mergeCells,
  standardize,
  projectCells,
  proposeCandidates,
  chooseCenters,
  refineOnCells,
  refineOnRows,
  sweepK,
  labelPoints,
  tally,
  runLoops,
  openFacilities,
};
