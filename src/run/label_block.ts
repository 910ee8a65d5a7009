import type { FeatureChunk } from "../base/types/chunk.ts";
import type { Labels } from "../base/types/labels.ts";
import type { Missing, Space } from "../base/types/space.ts";
import { labelPoints } from "../compute/nearest/tally.ts";
import type { Heap } from "../compute/memory/heap.ts";
import {
  copyPoints,
  type PointFields,
  slicePoints,
  valuesOf,
} from "../compute/points/points.ts";
import type { Crew } from "../compute/threads/crew.ts";
import type { OnUnseen } from "../features/point_writer.ts";
import { ColumnCounts, RowCounts } from "../features/row_counts.ts";
import { Screen } from "../features/screen.ts";
import { distanceIn } from "../features/space.ts";
import { allocateRows } from "../features/stored_rows.ts";
import type { Replay } from "./held_labels.ts";
import { labelSized } from "./label_sized.ts";

/** What rows are measured against. */
export interface Targets {
  /** Row-major, in `space`. */
  readonly centers: Float64Array;
  readonly space: Space;
  /** The coordinates of a point. */
  readonly dims: number;
  readonly missing: Missing;
  /** Under limits on sizes, what decides besides the distance. */
  readonly prices?: readonly number[];
  readonly replay?: Replay;
}

/** The points of a block that has been labelled, on loan for one call. */
export interface LabelledPoints {
  readonly heap: Heap;
  /** In the model's space. Their weights mean nothing. */
  readonly points: PointFields;
  /** Per point: its row in the chunk, counted from 1. */
  readonly positions: Float64Array;
  /** Per point: the squared distance to its center. */
  readonly costs: Float64Array;
}

/** What labelling has met so far. */
export class Findings extends RowCounts {
  /** Rows with a category that the model lacks. */
  unseenRows = 0;
  readonly unseen = new ColumnCounts();

  /**
   * Also counts each row's unseen categories in `axes`, from row `start` on. Such
   * a category is 1 on an axis of its own, where every center is 0.
   */
  noteUnseen(axes: Uint16Array, start: number): OnUnseen {
    return (row, column) => {
      if (axes[row - start]++ === 0) this.unseenRows++;
      this.unseen.add(column);
    };
  }
}

/**
 * Labels `count` rows from `start` on, and adds to the findings.
 * They pass the screen and the search of a fit, so both settle ties alike.
 * Each row's weight must be its position counted from 1: the screen moves
 * weights with their rows, and so tells which it kept.
 */
export async function labelBlock(
  crew: Crew,
  { centers, space, dims, missing, prices, replay }: Targets,
  chunk: FeatureChunk,
  { start, count }: { start: number; count: number },
  out: Labels,
  findings: Findings,
  observe?: (labelled: LabelledPoints) => void,
): Promise<void> {
  const { heap } = crew, toDistance = distanceIn(space);
  // Not `using`: after a failure, workers may still be reading these rows.
  const scope = crew.local.scope();
  const room = allocateRows(scope, { ...chunk.layout, dims }, count, true);
  const unseenAxes = new Uint16Array(count);
  const screen = new Screen(
    crew.local,
    missing,
    space,
    findings.noteUnseen(unseenAxes, start),
  );
  const kept = screen.admit(chunk, start, room);
  const rows = slicePoints(room, 0, kept),
    positions = heap.f64(room.weights, kept);
  const squares = new Float64Array(kept);
  if (kept > 0 && (!prices || out.nearest)) {
    const targets = copyPoints(scope, centers, dims);
    const length = out.nearest?.length ?? 1, entries = kept * length;
    const ids = scope.i32(entries), costs = scope.f64(entries);
    await crew.together(labelPoints, rows, targets, ids, costs, length);
    const clusters = heap.i32(ids, entries),
      distances = heap.f64(costs, entries);
    for (let i = 0, at = 0; i < kept; i++, at += length) {
      const row = positions[i] - 1;
      squares[i] = distances[at] + unseenAxes[row - start];
      for (let j = at; j < at + length; j++) {
        distances[j] = toDistance(distances[j] + unseenAxes[row - start]);
      }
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
  if (prices) {
    const { ids, costs } = await labelSized(
      crew,
      { centers, dims, prices },
      valuesOf(heap, rows),
      [...positions.keys()],
      (i) => replay?.next(positions[i] - 1),
    );
    positions.forEach((position, i) => {
      const row = position - 1;
      out.clusters[row] = ids[i];
      squares[i] = costs[i] + unseenAxes[row - start];
      out.distances[row] = toDistance(squares[i]);
    });
  }
  observe?.({ heap, points: rows, positions, costs: squares });
  scope[Symbol.dispose]();
  findings.add(screen.counts.omissions);
}
