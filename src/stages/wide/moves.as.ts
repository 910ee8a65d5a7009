import { decode } from "../../compute/codes/codes.as.ts";
import { measureCodes } from "../../compute/codes/product.as.ts";
import { F32s, I32s } from "../../compute/kernels/lib/arrays.as.ts";
import { LEAST_REMAINDER } from "../refine/moves.as.ts";
import { Clusters, SHORTLIST } from "./clusters.as.ts";
import { Floats } from "./floats.as.ts";

// Hartigan's rule, as in refine/moves.as.ts, on rows that are codes. Products of
// codes propose moves in parallel; float32 means check and make them in order.

/** A gain smaller than this share could be rounding, and could cycle. */
const WORTHWHILE = 1 - 1e-5;
/** A row whose rival was dearer than this many times its own cluster rests. */
const REACH: f32 = 1.05;

/** Puts each row's own cluster first on its shortlist, and its best rival second. */
export function proposeRivals(
  from: i32,
  to: i32,
  lane: i32,
  c: Clusters,
  rows: I32s,
): void {
  const keys = c.room(lane), length = min(SHORTLIST, c.centers.count);
  for (let at = from; at < to; at++) {
    const row = rows[at];
    if (c.joinCosts[row] > REACH * c.leaveCosts[row]) continue;
    const ids = c.shortlist(row), own = c.labels[row];
    let slot = 0;
    while (slot < length - 1 && ids[slot] != own) slot++;
    ids[slot] = ids[0];
    ids[0] = own;
    const listing = c.list(lane, ids, length, SHORTLIST);
    measureCodes(c.rows, rows.from(at), 1, listing, SHORTLIST, keys, c.key);
    let best = 1;
    for (slot = 2; slot < length; slot++) {
      best = keys[slot] < keys[best] ? slot : best;
    }
    const rival = ids[best], w = c.rows.weight(row);
    const mass = c.centers.weights[own], offset = c.bends[2 * own + 1];
    ids[best] = ids[1];
    ids[1] = rival;
    c.joinCosts[row] = keys[best];
    c.leaveCosts[row] = c.sizes[own] == 1 || mass - w < LEAST_REMAINDER * mass
      ? 0
      : (keys[0] + offset) * <f32> ((mass + w) / (mass - w)) - offset;
  }
}

/** Moves a row to its rival if that still pays, and returns the cost saved. */
function tryMove(c: Clusters, row: i32, x: F32s): f64 {
  const stride = c.rows.stride,
    masses = c.centers.weights,
    w = c.rows.weight(row);
  const source = c.labels[row], target = c.shortlist(row)[1];
  const remainder = masses[source] - w, grown = masses[target] + w;
  if (c.sizes[source] == 1 || remainder < LEAST_REMAINDER * masses[source]) {
    return 0;
  }
  decode(c.rows, row, x);
  const leave = c.bend(
    source,
    Floats.distance(x, c.mean(source), stride) * masses[source] / remainder,
  );
  const join = c.bend(
    target,
    Floats.distance(x, c.mean(target), stride) * masses[target] / grown,
  );
  if (source == target || join >= WORTHWHILE * leave) return 0;
  Floats.pull(c.mean(source), x, -w / remainder, stride);
  Floats.pull(c.mean(target), x, w / grown, stride);
  masses[source] = remainder;
  masses[target] = grown;
  c.sizes[source] -= 1;
  c.sizes[target] += 1;
  c.isStale[source] = 1;
  c.isStale[target] = 1;
  c.labels[row] = target;
  return w * (leave - join);
}

/** Makes the proposed moves of the rows `[from, to)`, in order. Returns the cost saved. */
export function moveToRivals(c: Clusters, from: i32, to: i32): f64 {
  let gain = 0.0;
  for (let row = from; row < to; row++) {
    if (c.joinCosts[row] < c.leaveCosts[row]) {
      gain += tryMove(c, row, c.room(0));
    }
  }
  return gain;
}
