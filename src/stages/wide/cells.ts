// The cells of a summary, for wide points. A cut along one projected direction
// gains little there, so the cells are real clusters, found group by group.

import { sum } from "../../base/sums.ts";
import { FACT, factOfEach, weightsOf } from "../../compute/codes/codes.ts";
import type { Groups, Points } from "../../compute/kernels/core.generated.ts";
import type { Scope } from "../../compute/memory/scope.ts";
import { groupByLabel, groupsOf } from "../../compute/points/groups.ts";
import type { Team } from "../../compute/threads/team.ts";
import { formGroups, settleGroup } from "./groups.ts";
import { encodeRows, haveMoreKinds } from "./rows.ts";
import { sketchRows } from "./sketch.ts";

/** Beyond this share of the cells' scatter, rounding would decide them. */
const MOST_NOISE = 0.01;

/** Divides points into at most `limit` groups, or returns null if codes do not suit them. */
export function clusterIntoCells(
  team: Team,
  owner: Scope,
  points: Points,
  limit: number,
  seed: number,
): Groups | null {
  using scope = team.scope();
  const { heap } = team, codes = encodeRows(team, points, scope)?.codes;
  if (!codes || !haveMoreKinds(heap, codes, limit)) return null;
  const labels = scope.i32(points.count), weights = weightsOf(heap, codes);
  let cost = 0;
  for (const group of formGroups(team, codes, limit, seed, scope)) {
    using work = team.scope();
    const plan = { k: group.k, cellsPerCenter: 1, seed };
    cost += settleGroup(
      team,
      codes,
      group,
      sketchRows(team, codes, group, plan, work),
      0,
      labels,
    );
  }
  const noise = sum(
    factOfEach(heap, codes, FACT.error).map((error, i) =>
      weights[i] * error * error
    ),
  );
  if (noise > MOST_NOISE * cost) return null;
  const { order, starts, ends } = groupByLabel(
    team,
    owner,
    labels,
    points.count,
    limit,
  );
  const from = heap.i32(starts, limit), to = heap.i32(ends, limit);
  const isUsed = (_: number, cell: number): boolean => from[cell] < to[cell];
  return groupsOf(owner, order, from.filter(isUsed), to.filter(isUsed));
}
