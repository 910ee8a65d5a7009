import { I32s } from "../../compute/kernels/lib/arrays.as.ts";
import { Vectors } from "../../compute/kernels/lib/vectors.as.ts";
import { Duals, State } from "./growth.as.ts";

/** Sets each pending candidate's t: the largest α among those who paid it. */
export function findReach(from: i32, to: i32, _lane: i32, duals: Duals): void {
  const graph = duals.graph;
  for (let at = from; at < to; at++) {
    const i = duals.pending[at], end = graph.edgeStarts[i + 1];
    let reach = 0.0;
    for (let edge = graph.edgeStarts[i]; edge < end; edge++) {
      const alpha = duals.alphas[graph.edgeClients[edge]];
      if (alpha > graph.edgeCosts[edge] && alpha > reach) reach = alpha;
    }
    duals.times[i] = reach;
  }
}

/** `seen[rival] == stamp` marks the rivals that this call has dealt with. */
function judge(duals: Duals, i: i32, delta: f64, seen: I32s, stamp: i32): i32 {
  const graph = duals.graph, candidates = graph.candidates;
  const reach = duals.times[i], end = graph.edgeStarts[i + 1];
  let verdict = State.Kept;
  for (let edge = graph.edgeStarts[i]; edge < end; edge++) {
    const j = graph.edgeClients[edge], alpha = duals.alphas[j];
    if (alpha <= graph.edgeCosts[edge]) continue;
    const ids = graph.ids(j), costs = graph.costs(j), length = graph.lengths[j];
    for (let slot = 0; slot < length && costs[slot] < alpha; slot++) {
      const rival = ids[slot], state = duals.states[rival];
      if (state != State.Open && state != State.Kept) continue;
      if (seen[rival] == stamp) continue;
      seen[rival] = stamp;
      const rivalReach = duals.times[rival];
      if (rivalReach > reach || (rivalReach == reach && rival >= i)) continue;
      const apart = Vectors.distance<f64>(
        candidates.row<f64>(i),
        candidates.row<f64>(rival),
        candidates.dims,
      );
      if (apart > delta * rivalReach) continue;
      if (state == State.Kept) return State.Pruned;
      verdict = State.Open;
    }
  }
  return verdict;
}

/**
 * Decides each pending candidate whose conflicting rivals of smaller (t, number)
 * are decided. Verdicts are final, so seeing one early or late changes only the
 * round in which the greedy choice is reached. `seen` is zeroed, one row a lane.
 */
export function pruneRound(
  from: i32,
  to: i32,
  lane: i32,
  duals: Duals,
  delta: f64,
  seen: I32s,
): void {
  const row = seen.from(lane * (duals.graph.candidates.count + 1));
  for (let at = from; at < to; at++) {
    const i = duals.pending[at];
    row[0] += 1;
    duals.states[i] = judge(duals, i, delta, row.from(1), row[0]);
  }
}
