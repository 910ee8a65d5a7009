import type { FeatureChunk } from "../chunk.ts";
import { Screen } from "../ingest/screen.ts";
import { copyPoints, slicePoints } from "../memory/points.ts";
import type { Crew } from "../pool/crew.ts";
import type { Space } from "../space/space.ts";

/** Rows are copied in pieces that stay in the cache while they are screened. */
const PIECE_VALUES = 4096;
const LEAST_PIECE_ROWS = 16;

/** The cluster of a row that was skipped. Its distance is NaN. */
export const NO_CLUSTER = -1;

/** One entry per row. */
export interface Labels {
  readonly clusters: Int32Array;
  readonly distances: Float64Array;
}

/** What rows are measured against. */
export interface Targets {
  /** Row-major, in `space`. */
  readonly centers: Float64Array;
  readonly space: Space;
  readonly skipsMissing: boolean;
}

/**
 * Labels `count` rows from `start` on, and gives how many were not skipped.
 * They pass the screen and the search of a fit, so both settle ties alike.
 * Each row's weight must be its position counted from 1: the screen moves
 * weights with their rows, and so tells which it kept.
 */
export async function labelBlock(
  crew: Crew,
  { centers, space, skipsMissing }: Targets,
  chunk: FeatureChunk,
  { start, count }: { start: number; count: number },
  out: Labels,
): Promise<number> {
  const { heap } = crew, { dims, fitsFloat32 } = chunk.layout;
  // Not `using`: after a failure, workers may still be reading these rows.
  const scope = crew.local.scope();
  const room = {
    values: fitsFloat32 ? scope.f32(count * dims) : scope.f64(count * dims),
    weights: scope.f64(count),
    count,
    dims,
    isNarrow: Number(fitsFloat32),
  };
  const screen = new Screen(crew.local, skipsMissing, space);
  const pieceRows = Math.max(LEAST_PIECE_ROWS, Math.floor(PIECE_VALUES / dims));
  let kept = 0;
  for (let done = 0; done < count; done += pieceRows) {
    const piece = slicePoints(room, kept, Math.min(pieceRows, count - done));
    kept += screen.admit(chunk, start + done, piece);
  }
  if (kept > 0) {
    const targets = copyPoints(scope, centers, dims);
    const ids = scope.i32(kept), costs = scope.f64(kept);
    const rows = slicePoints(room, 0, kept);
    await crew.together("labelPoints", rows, targets, ids, costs);
    const positions = heap.f64(room.weights, kept);
    const clusters = heap.i32(ids, kept), squares = heap.f64(costs, kept);
    for (let i = 0; i < kept; i++) {
      out.clusters[positions[i] - 1] = clusters[i];
      out.distances[positions[i] - 1] = Math.sqrt(squares[i]);
    }
  }
  scope[Symbol.dispose]();
  return kept;
}
