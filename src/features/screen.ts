import { DualmeansError } from "../base/errors.ts";
import { MAX_MAGNITUDE, MIN_MAGNITUDE } from "../base/limits.ts";
import type { FeatureChunk } from "../base/types/chunk.ts";
import type { Missing, Space } from "../base/types/space.ts";
import {
  type PointFields,
  slicePoints,
  valuesOf,
} from "../compute/points/points.ts";
import type { Team } from "../compute/threads/team.ts";
import { copyRows } from "./copy_rows.ts";
import { type OnUnseen, PointWriter } from "./point_writer.ts";
import { isUsableWeight, RowCheck } from "./row_check.ts";
import { RowCounts } from "./row_counts.ts";
import { encodeAll, isLearnt, reshapeOf } from "./space.ts";

/** Rows are copied in pieces that stay in the cache while they are screened. */
const PIECE_BYTES = 32_768;

const LEAST_PIECE_ROWS = 16;

/** Lets only finite rows of positive weight into the heap, and counts the rest. */
export class Screen {
  readonly counts = new RowCounts();
  readonly #team: Team;
  readonly #space: Space;
  readonly #check: RowCheck;
  /** Null if a row becomes its point where it lies. */
  readonly #writer: PointWriter | null;
  #numbers = new Float64Array();
  #largest = 0;

  /** Rows enter `space`; unless that is plain, they must be stored as float64. */
  constructor(team: Team, missing: Missing, space: Space, onUnseen?: OnUnseen) {
    this.#team = team;
    this.#space = space;
    this.#check = new RowCheck(missing, space, this.counts);
    this.#writer = isLearnt(space) || reshapeOf(space)
      ? new PointWriter(space, onUnseen)
      : null;
  }

  /** Copies `out.count` rows from `start` on, and returns how many stay. */
  admit(chunk: FeatureChunk, start: number, out: PointFields): number {
    const rowBytes = out.dims * (out.isNarrow ? 4 : 8) + (out.weights ? 8 : 0);
    const pieceRows = Math.max(
      LEAST_PIECE_ROWS,
      Math.floor(PIECE_BYTES / rowBytes),
    );
    let kept = 0;
    for (let done = 0; done < out.count; done += pieceRows) {
      const piece = slicePoints(
        out,
        kept,
        Math.min(pieceRows, out.count - done),
      );
      kept += this.#admitPiece(chunk, start + done, piece);
    }
    return kept;
  }

  /** Refuses data so small that all its rows would seem the same. */
  checkScale(): void {
    if (this.#largest === 0 || this.#largest >= MIN_MAGNITUDE) return;
    throw new DualmeansError(
      "INVALID_VALUE",
      `No value exceeds ${this.#largest}, which is too small to square. ` +
        `Scale the data up to ${MIN_MAGNITUDE} or more.`,
    );
  }

  #admitPiece(chunk: FeatureChunk, start: number, out: PointFields): number {
    const { heap, core } = this.#team, { count, dims, isNarrow } = out;
    const length = count * chunk.layout.dims;
    if (this.#writer && this.#numbers.length < length) {
      this.#numbers = new Float64Array(length);
    }
    const numbers = this.#writer ? this.#numbers : valuesOf(heap, out);
    copyRows(chunk, start, count, numbers);
    let largest = this.#writer || this.#check.seesEveryRow
      ? Infinity
      : core.largestMagnitude(out.values, length, isNarrow);
    let isClean = largest <= MAX_MAGNITUDE;
    if (chunk.weights) {
      const weights = heap.f64(out.weights, count);
      weights.set(chunk.weights.subarray(start, start + count));
      for (let row = 0; row < count && isClean; row++) {
        isClean = isUsableWeight(weights[row]);
      }
    }
    const kept = isClean ? count : this.#sift(chunk, start, numbers, out);
    if (!isClean) {
      largest = core.largestMagnitude(out.values, kept * dims, isNarrow);
    }
    this.#largest = Math.max(this.#largest, largest);
    if (!isNarrow) {
      encodeAll(heap.f64(out.values, kept * dims), dims, this.#space);
    }
    return kept;
  }

  #sift(
    chunk: FeatureChunk,
    start: number,
    numbers: Float32Array | Float64Array,
    out: PointFields,
  ): number {
    const { heap } = this.#team, { count, dims } = out, writer = this.#writer;
    const points = valuesOf(heap, out);
    const weights = chunk.weights && heap.f64(out.weights, count);
    let kept = 0;
    for (let row = 0; row < count; row++) {
      const first = row * chunk.layout.dims, at = kept * dims;
      if (!this.#check.passes(chunk, start + row, numbers, first)) continue;
      if (weights) weights[kept] = weights[row];
      if (writer) writer.write(chunk, start + row, numbers, first, points, at);
      else if (kept < row) points.copyWithin(at, first, first + dims);
      kept++;
    }
    return kept;
  }
}
