import {
  allocateCodes,
  CODE_LEVELS,
  countUp,
  encodePoints,
  frameCodes,
} from "../codes/codes.ts";
import { CodePanel, type Points } from "../kernels/core.generated.ts";
import type { Address } from "../memory/heap.ts";
import type { Scope } from "../memory/scope.ts";
import type { Team } from "../threads/team.ts";

/** `Key.Lowered` of the kernels. */
const LOWERED = 1;
/** A lane's four queries, and as many spare, so that lanes share no cache line. */
const SLOTS_PER_LANE = 8;

/** Lays targets out for the search by codes, as `width` of them. */
export function layOutCodes(
  team: Team,
  scope: Scope,
  targets: Points,
  width: number,
): { panel: Address; unit: number } {
  const { count } = targets, slots = SLOTS_PER_LANE * team.lanes;
  const grid = frameCodes(scope, targets);
  const codes = encodePoints(team, scope, targets, grid, CODE_LEVELS.target);
  const listing = scope.f32(team.core.listingLength(width));
  team.core.listTargets(
    codes.address,
    0,
    countUp(scope, count),
    count,
    width,
    LOWERED,
    listing,
  );
  const queries = allocateCodes(scope, {
    count: slots,
    stride: codes.stride,
    levels: CODE_LEVELS.query,
    weights: 0,
  });
  const panel = scope.struct(CodePanel, {
    grid: grid.address,
    listing,
    queries: queries.address,
    numbers: countUp(scope, slots),
  });
  return { panel: panel.address, unit: grid.unit };
}
