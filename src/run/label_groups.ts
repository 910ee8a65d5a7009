// Labels each row with the centers of its own group.

import { counted } from "../base/text/counts.ts";
import type { Category, FeatureChunk } from "../base/types/chunk.ts";
import type { Group } from "../base/types/groups.ts";
import type { Labels } from "../base/types/labels.ts";
import type { Model } from "../base/types/model.ts";
import type { Missing } from "../base/types/space.ts";
import { type Ranked, rankPlainly } from "../compute/nearest/plain_search.ts";
import { labelPoints } from "../compute/nearest/tally.ts";
import { copyPoints } from "../compute/points/points.ts";
import type { Crew } from "../compute/threads/crew.ts";
import { copyRows } from "../features/copy_rows.ts";
import {
  groupModel,
  groupsByKey,
  nameGroup,
} from "../features/groups/group_model.ts";
import { PointWriter } from "../features/point_writer.ts";
import { RowCheck } from "../features/row_check.ts";
import { centersInSpace, distanceIn, pointDims } from "../features/space.ts";
import type { Replay } from "./held_labels.ts";
import type { Findings } from "./label_block.ts";
import { labelSized } from "./label_sized.ts";

/** A block may hold a few rows each of thousands of groups, too few to repay an index. */
const MOST_PLAIN_VALUES = 1_024;

/** The rows of a block as points, in the space of each one's group. */
interface Placed {
  readonly points: Float64Array;
  /** Each row's number of unseen categories. */
  readonly unseenAxes: Uint16Array;
  /** The rows that get a cluster, counted from the block's start. */
  readonly members: Map<Group, number[]>;
}

export class GroupLabeller {
  readonly #model: Model;
  readonly #missing: Missing;
  readonly #replay: Replay | undefined;
  readonly #dims: number;
  readonly #groups: Map<Category, Group>;
  readonly #centers = new Map<Group, Float64Array>();
  #strays: { rows: number; first: Category } | undefined;

  constructor(model: Model, missing: Missing, replay?: Replay) {
    this.#replay = replay;
    this.#model = model;
    this.#missing = missing;
    this.#dims = pointDims(model);
    this.#groups = groupsByKey(model.by!);
  }

  /** Counts the rows so far whose group the model lacks, if there are any. */
  get warning(): string | undefined {
    if (!this.#strays) return undefined;
    const { rows, first } = this.#strays;
    return `Left ${counted(rows, "row")} of unseen groups without a cluster, ` +
      `such as ${nameGroup(this.#model.by!.column, first)}`;
  }

  /** As `labelBlock`. A list of nearest clusters ends where its group has no more. */
  async label(
    crew: Crew,
    chunk: FeatureChunk,
    block: { start: number; count: number },
    out: Labels,
    findings: Findings,
  ): Promise<void> {
    const { points, unseenAxes, members } = this.#place(chunk, block, findings);
    const toDistance = distanceIn(this.#model), dims = this.#dims;
    const { nearest } = out, stride = nearest?.length ?? 1;
    for (const [group, rows] of members) {
      const centers = this.#centersOf(group);
      const length = Math.min(stride, group.clusters);
      const { ids, costs } = centers.length <= MOST_PLAIN_VALUES
        ? rankPlainly(points, rows, centers, dims, length)
        : await rankByIndex(crew, points, rows, centers, dims, length);
      const { start, clusters } = group;
      const prices = this.#model.sizes?.prices.slice(start, start + clusters);
      const sized = prices && await labelSized(
        crew,
        { centers, dims, prices },
        points,
        rows,
        (i) => this.#replay?.next(block.start + i, start),
      );
      rows.forEach((i, member) => {
        const row = block.start + i, at = member * length;
        out.clusters[row] = sized?.ids[member] ?? ids[at];
        out.distances[row] = toDistance(
          (sized?.costs[member] ?? costs[at]) + unseenAxes[i],
        );
        for (let j = 0; nearest && j < length; j++) {
          nearest.clusters[row * stride + j] = ids[at + j];
          nearest.distances[row * stride + j] = toDistance(
            costs[at + j] + unseenAxes[i],
          );
        }
      });
    }
  }

  #centersOf(group: Group): Float64Array {
    if (!this.#centers.has(group)) {
      const own = groupModel(this.#model, group);
      this.#centers.set(group, centersInSpace(own.centers, own));
    }
    return this.#centers.get(group)!;
  }

  #place(
    chunk: FeatureChunk,
    { start, count }: { start: number; count: number },
    findings: Findings,
  ): Placed {
    const dims = this.#dims, width = chunk.layout.dims;
    const { codes, categories } = chunk.keys!;
    const groups = categories.map((text) => this.#groups.get(text));
    const numbers = new Float64Array(count * width);
    const points = new Float64Array(count * dims);
    const unseenAxes = new Uint16Array(count),
      members: Placed["members"] = new Map();
    const check = new RowCheck(this.#missing, this.#model, findings);
    const writer = new PointWriter(
      this.#model,
      findings.noteUnseen(unseenAxes, start),
    );
    copyRows(chunk, start, count, numbers);
    for (let i = 0, row = start; i < count; i++, row++) {
      const group = groups[codes[row]], first = i * width, at = i * dims;
      if (!check.passes(chunk, row, numbers, first)) continue;
      if (!group) {
        (this.#strays ??= { rows: 0, first: categories[codes[row]] }).rows++;
        continue;
      }
      const { means, scales } = group;
      for (let dim = 0; means && dim < width; dim++) {
        if (!Number.isFinite(numbers[first + dim])) {
          numbers[first + dim] = means[dim];
        }
      }
      writer.write(chunk, row, numbers, first, points, at);
      for (let dim = 0; scales && dim < dims; dim++) {
        points[at + dim] *= scales[dim];
      }
      if (!members.get(group)?.push(i)) members.set(group, [i]);
    }
    return { points, unseenAxes, members };
  }
}

/** As `rankPlainly`, by the search of a fit. */
function rankByIndex(
  crew: Crew,
  points: Float64Array,
  rows: readonly number[],
  centers: Float64Array,
  dims: number,
  length: number,
): Promise<Ranked> {
  const own = new Float64Array(rows.length * dims),
    entries = rows.length * length;
  rows.forEach((row, i) =>
    own.set(points.subarray(row * dims, (row + 1) * dims), i * dims)
  );
  return crew.within(async (scope) => {
    const ids = scope.i32(entries), costs = scope.f64(entries);
    const [from, to] = [own, centers].map((it) => copyPoints(scope, it, dims));
    await crew.together(labelPoints, from, to, ids, costs, length);
    return {
      ids: crew.heap.i32(ids, entries).slice(),
      costs: crew.heap.f64(costs, entries).slice(),
    };
  });
}
