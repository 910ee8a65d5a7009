import type { FeatureChunk } from "../base/types/chunk.ts";
import type { Labels } from "../base/types/labels.ts";
import type { Space } from "../base/types/space.ts";
import { labelPoints } from "../compute/nearest/tally.ts";
import { copyPoints, slicePoints } from "../compute/points/points.ts";
import type { Crew } from "../compute/threads/crew.ts";
import { Screen } from "../features/screen.ts";
import { allocateRows } from "../features/stored_rows.ts";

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
  const { heap } = crew, { dims } = chunk.layout;
  // Not `using`: after a failure, workers may still be reading these rows.
  const scope = crew.local.scope();
  const room = allocateRows(scope, chunk.layout, count, true);
  const screen = new Screen(crew.local, skipsMissing, space);
  const kept = screen.admit(chunk, start, room);
  if (kept > 0) {
    const targets = copyPoints(scope, centers, dims);
    const length = out.nearest?.length ?? 1, entries = kept * length;
    const ids = scope.i32(entries), costs = scope.f64(entries);
    const rows = slicePoints(room, 0, kept);
    await crew.together(labelPoints, rows, targets, ids, costs, length);
    const positions = heap.f64(room.weights, kept);
    const clusters = heap.i32(ids, entries),
      distances = heap.f64(costs, entries);
    for (let i = 0; i < entries; i++) distances[i] = Math.sqrt(distances[i]);
    for (let i = 0, at = 0; i < kept; i++, at += length) {
      const row = positions[i] - 1;
      out.clusters[row] = clusters[at];
      out.distances[row] = distances[at];
      out.nearest?.clusters.set(
        clusters.subarray(at, at + length),
        row * length,
      );
      out.nearest?.distances.set(
        distances.subarray(at, at + length),
        row * length,
      );
    }
  }
  scope[Symbol.dispose]();
  return kept;
}
