// From the rows that are held to one job for each group.

import type { GroupKey, KeyType } from "../base/types/groups.ts";
import type { Model } from "../base/types/model.ts";
import {
  groupModel,
  groupsByKey,
  nameGroup,
} from "../features/groups/group_model.ts";
import type {
  GroupedRows,
  Members,
  PlainChunk,
} from "../features/grouped_rows.ts";
import {
  compareKeys,
  typedKey,
  typeOfKeys,
} from "../features/groups/key_types.ts";
import { pointDims } from "../features/space.ts";
import type { GroupJob } from "./fit_group.ts";
import { type GroupShape, isLarge, planGroup } from "./plan_groups.ts";
import type { Settings } from "./settings.ts";

/** A large group is copied in chunks of this many values. */
const CHUNK_VALUES = 2 ** 18;

/** A group that waits for its fit. */
export interface HeldGroup extends Members {
  readonly key: GroupKey;
}

export class GroupJobs {
  readonly type: KeyType;
  /** In the order of the model. */
  readonly groups: readonly HeldGroup[];
  /** The most coordinates that a point has. */
  readonly dims: number;
  readonly #held: GroupedRows;
  readonly #settings: Settings;
  readonly #earlier: ReturnType<typeof groupsByKey> | undefined;

  constructor(held: GroupedRows, settings: Settings) {
    const members = held.sort(), { init } = settings;
    const type = this.type = held.layout.by!.isText
      ? "text"
      : typeOfKeys(members.map(({ text }) => text));
    this.groups = members.map((it) => ({ ...it, key: typedKey(it.text, type) }))
      .sort((a, b) => compareKeys(a.key, b.key, type));
    this.dims = pointDims({
      metric: settings.metric ?? "euclidean",
      features: held.wholeLayout.features,
    });
    this.#held = held;
    this.#settings = settings;
    this.#earlier = init?.by && groupsByKey(init.by);
  }

  shapeOf({ rows }: HeldGroup): GroupShape {
    return { rows: rows.length, dims: this.dims };
  }

  jobOf(group: HeldGroup): GroupJob {
    const held = this.#held, shape = this.shapeOf(group);
    const init = this.#initOf(group), given = this.#settings;
    const k = given.keepsK && init ? init.centers.length : given.k;
    const chunks = (): Generator<PlainChunk> => this.#chunksOf(group);
    return {
      name: nameGroup(held.layout.by!.name, group.key),
      chunks: isLarge(shape) ? { [Symbol.iterator]: chunks } : [...chunks()],
      settings: planGroup({ ...given, k }, shape, init, held.freeBytes),
    };
  }

  /** A model without groups is the start of every group. */
  #initOf({ text }: HeldGroup): Model | undefined {
    const { init } = this.#settings, group = this.#earlier?.get(text);
    return this.#earlier ? group && groupModel(init!, group) : init;
  }

  *#chunksOf({ rows }: HeldGroup): Generator<PlainChunk> {
    const held = this.#held, fills = held.fillsFor(rows);
    const size = Math.ceil(CHUNK_VALUES / this.dims);
    for (let start = 0; start < rows.length; start += size) {
      yield held.pick(rows.subarray(start, start + size), fills);
    }
  }
}
