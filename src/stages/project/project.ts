import { hash } from "../../base/random.ts";
import { Points, SignMatrix } from "../../compute/kernels/core.generated.ts";
import type { Scope } from "../../compute/memory/scope.ts";
import type { Cells } from "../../compute/points/cells.ts";
import { widenPoints } from "../../compute/points/points.ts";
import type { Team } from "../../compute/threads/team.ts";

/** Names one Johnson–Lindenstrauss map; it is rebuilt wherever it is needed. */
export interface Projection {
  /** Output dimensions. Points with no more than this are left as they are. */
  readonly dims: number;
  readonly seed: number;
}

/** The O(log k) dimensions that keep the cost of every k-clustering close. */
export function projectedDims(k: number): number {
  return Math.max(32, 8 * Math.ceil(Math.log2(k)));
}

function signMatrix(
  scope: Scope,
  inputs: number,
  { dims: outputs, seed }: Projection,
): SignMatrix {
  const groups = Math.ceil(inputs / 4);
  const signs = scope.bytes(outputs * groups);
  const nibbles = scope.heap.u8(signs, outputs * groups);
  for (let i = 0; i < nibbles.length; i++) nibbles[i] = hash(seed, i) >>> 28;
  return scope.struct(SignMatrix, { signs, groups, outputs });
}

/** Returns the points in the working space, as float64, with their weights. */
export function project(
  team: Team,
  scope: Scope,
  points: Points,
  projection: Projection,
): Points {
  const { count } = points, { dims } = projection;
  if (points.dims <= dims) return widenPoints(scope, points);
  const values = scope.f64(count * dims);
  using work = team.scope();
  team.each(
    "projectTiles",
    { count: Math.ceil(count / 8), cost: points.dims * dims / 3 },
    points.address,
    signMatrix(work, points.dims, projection).address,
    values,
    work.f64(team.lanes * team.core.projectionScratch(dims)),
  );
  return scope.struct(Points, { ...points, values, dims, isNarrow: 0 });
}

/** The summary in the working space. The result lives until the run ends. */
export function projectCells(
  team: Team,
  cells: Cells,
  projection: Projection,
): Points {
  const scope = team.scope();
  return project(team, scope, scope.struct(Points, cells), projection);
}
