import type { FeatureChunk } from "../base/types/chunk.ts";
import { allocatePoints, valuesOf } from "../compute/points/points.ts";
import type { Team } from "../compute/threads/team.ts";
import { copyRows } from "../features/copy_rows.ts";
import { project, type Projection } from "../stages/project/project.ts";

/** The input values of one block, which stay in the cache. */
const BLOCK_VALUES = 2 ** 17;

const LEAST_BLOCK_ROWS = 64;

/** Fills `[rows, dims]` values. A row with a missing value is not finite. */
export function projectChunk(
  team: Team,
  chunk: FeatureChunk,
  projection: Projection,
  out: Float64Array,
): void {
  const { rows, layout: { dims, features } } = chunk;
  if (features.some(({ width }) => width === 0)) return void out.fill(NaN);
  const blockRows = Math.max(LEAST_BLOCK_ROWS, Math.floor(BLOCK_VALUES / dims));
  for (let start = 0; start < rows; start += blockRows) {
    using scope = team.scope();
    const count = Math.min(blockRows, rows - start);
    const points = allocatePoints(scope, count, dims);
    copyRows(chunk, start, count, valuesOf(team.heap, points));
    const projected = project(team, scope, points, projection);
    const values = valuesOf(team.heap, projected), width = projected.dims;
    for (let row = 0; row < count; row++) {
      const at = (start + row) * projection.dims;
      for (let i = 0; i < width; i++) out[at + i] = values[row * width + i];
    }
  }
}
