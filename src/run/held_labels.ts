// Under limits on sizes, a fit's labels do not follow from its centers: equal
// rows may have to part. So the fit holds them, beside the model and not in it.

import type { Model } from "../base/types/model.ts";

/** For each model, one list per group: the clusters of the rows that counted. */
export const HELD_LABELS = new WeakMap<Model, readonly Int32Array[]>();

/** Hands out the held labels, as the rows come by again. */
export class Replay {
  readonly #lists: Map<number, Iterator<number, undefined>>;
  /** Those of the chunk at hand. A row of weight 0 did not count. */
  weights: ArrayLike<number | bigint> | null = null;

  constructor(model: Model, lists: readonly Int32Array[]) {
    this.#lists = new Map(
      lists.map((list, g) => [model.by?.groups[g].start ?? 0, list.values()]),
    );
  }

  /** To be asked once of each row that has a point, with the `start` of its group. */
  next(row: number, start = 0): number | undefined {
    if (this.weights && !(this.weights[row] > 0)) return undefined;
    return this.#lists.get(start)!.next().value;
  }
}
