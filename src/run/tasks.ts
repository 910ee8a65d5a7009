import { labelPoints, tally } from "../compute/nearest/tally.ts";
import type { TaskTable } from "../compute/threads/task.ts";
import { standardize } from "../features/encodings/standardize.ts";
import { proposeCandidates } from "../stages/candidates/candidates.ts";
import { runLoops } from "../stages/certify/common/loops.ts";
import { chooseAtPenalty } from "../stages/choose_k/penalty.ts";
import { sweepK } from "../stages/choose_k/sweep.ts";
import { solveLine } from "../stages/exact/solve_line.ts";
import { openFacilities } from "../stages/facility/open.ts";
import { chooseCenters } from "../stages/primal_dual/choose.ts";
import { projectCells } from "../stages/project/project.ts";
import {
  fillEmptyClusters,
  refineOnCells,
  refineOnRows,
} from "../stages/refine/refine.ts";
import { labelPriced, tallySized } from "../stages/sizes/priced_search.ts";
import { fitWithinLimits } from "../stages/sizes/sizes.ts";
import { mergeCells, reduceCells } from "../stages/summarize/reduce.ts";
import { formGroups, settleGroup } from "../stages/wide/groups.ts";
import { drawStage, refineCodes } from "../stages/wide/refine.ts";
import { encodeBlock } from "../stages/wide/reservoir.ts";
import { encodeRows } from "../stages/wide/rows.ts";
import { sketchRows } from "../stages/wide/sketch.ts";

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
  fillEmptyClusters,
  sweepK,
  chooseAtPenalty,
  solveLine,
  encodeRows,
  encodeBlock,
  drawStage,
  formGroups,
  sketchRows,
  settleGroup,
  refineCodes,
  labelPoints,
  tally,
  fitWithinLimits,
  labelPriced,
  tallySized,
  runLoops,
  openFacilities,
};
