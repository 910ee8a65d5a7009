// Points of one dimension, clustered exactly. The centers live until the run ends.

import type { Points } from "../../compute/kernels/core.generated.ts";
import { copyPoints, type PointFields } from "../../compute/points/points.ts";
import type { Team } from "../../compute/threads/team.ts";
import { meanSilhouettes } from "../choose_k/silhouette.ts";
import { lineOf } from "./line.ts";
import { LineSolver } from "./line_solver.ts";

/** What to solve for. */
export interface LineGoal {
  /** Ascending. With a penalty there is one, which is only a limit. */
  readonly ks: readonly number[];
  readonly penalty?: number;
  /** A summary of the points, whose solution suggests the price. */
  readonly cells: PointFields | null;
  /** Float64 rows for silhouettes, if those are wanted. */
  readonly sample?: Points;
}

/** The best clusters for one k, or one per value if those are fewer. */
export interface LineSolution {
  readonly centers: Points;
  readonly cost: number;
  /** At this price per cluster, no other number has a lower total. */
  readonly price: number;
  readonly silhouette: number;
  /** The clusters that the penalty would open without a limit. */
  readonly opened: number;
  readonly distinct: number;
  readonly passes: number;
}

export function solveLine(
  team: Team,
  points: PointFields,
  { ks, penalty, cells, sample }: LineGoal,
): LineSolution[] {
  const onPass = (): void => team.throwIfCancelled();
  const line = lineOf(team.heap, points), distinct = line.values.length;
  const solver = new LineSolver(line, onPass);
  const rough = cells && 2 * cells.count < distinct
    ? new LineSolver(lineOf(team.heap, cells), onPass)
    : null;
  const solutions = ks.map((k, done) => {
    team.report(done / ks.length);
    const priced = penalty === undefined ? null : solver.atPrice(penalty);
    const { means, cost, price } = priced && priced.means.length <= k
      ? priced
      : solver.withCount(k, rough?.withCount(k).price || undefined);
    const weights = new Float64Array(means.length).fill(1);
    const centers = copyPoints(team.scope(), means, 1, weights);
    const opened = (priced?.means ?? means).length;
    return { centers, cost, price, opened, distinct, passes: solver.passes };
  });
  const silhouettes = sample &&
    meanSilhouettes(team, sample, solutions.map(({ centers }) => centers));
  return solutions.map((solution, i) => ({
    ...solution,
    silhouette: silhouettes?.[i] ?? 0,
  }));
}
