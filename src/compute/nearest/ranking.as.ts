import { F64s, I32s } from "../kernels/lib/arrays.as.ts";

/** A list of fixed length, sorted by cost and then by target number. */
export class Ranking {
  @inline
  static clear(ids: I32s, costs: F64s, length: i32): void {
    ids.fill(i32.MAX_VALUE, length);
    costs.fill(Infinity, length);
  }

  /** Inserts an entry, pushing out the last, if it ranks before that one. */
  @inline
  static offer(ids: I32s, costs: F64s, length: i32, id: i32, cost: f64): void {
    let at = length - 1;
    if (cost > costs[at] || (cost == costs[at] && id > ids[at])) return;
    for (; at > 0; at--) {
      const before = costs[at - 1];
      if (before < cost || (before == cost && ids[at - 1] < id)) break;
      costs[at] = before;
      ids[at] = ids[at - 1];
    }
    costs[at] = cost;
    ids[at] = id;
  }
}
