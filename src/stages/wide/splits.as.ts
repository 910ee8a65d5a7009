import { decode } from "../../compute/codes/codes.as.ts";
import { F32s, F64s, I32s, U8s } from "../../compute/kernels/lib/arrays.as.ts";
import { Random } from "../../compute/kernels/lib/random.as.ts";
import { Groups } from "../../compute/points/groups.as.ts";
import { LEAST_REMAINDER } from "../refine/moves.as.ts";
import { Clusters } from "./clusters.as.ts";
import { Floats } from "./floats.as.ts";

const SWEEPS = 2;
/** A split grows from the costliest of so many drawn members. */
const DRAWS = 3;

/** A member, drawn in proportion to what its leaving would save. */
function drawMember(c: Clusters, members: I32s, count: i32, bits: u64): i32 {
  let total = 0.0;
  for (let i = 0; i < count; i++) {
    total += c.rows.weight(members[i]) * c.leaveCosts[members[i]];
  }
  let left = Random.unit(bits) * total, i = 0;
  for (; i < count - 1; i++) {
    left -= c.rows.weight(members[i]) * c.leaveCosts[members[i]];
    if (left < 0) break;
  }
  return members[i];
}

/** Grows a second cluster from one member by Hartigan moves, and returns the gain. */
function split(
  c: Clusters,
  cluster: i32,
  members: I32s,
  count: i32,
  first: i32,
  sides: U8s,
  x: F32s,
): f64 {
  const stride = c.rows.stride,
    lower = x.from(stride),
    upper = lower.from(stride);
  const whole = c.centers.weights[cluster];
  let upperMass = c.rows.weight(first), upperSize = 1;
  if (whole - upperMass < LEAST_REMAINDER * whole) return 0;
  sides[first] = 1;
  decode(c.rows, first, upper);
  lower.copyFrom(c.mean(cluster), stride);
  Floats.pull(lower, upper, -upperMass / (whole - upperMass), stride);
  for (let step = 0; step < SWEEPS * count; step++) {
    const row = members[step % count],
      isUpper = sides[row] != 0,
      w = c.rows.weight(row);
    const mass = isUpper ? upperMass : whole - upperMass,
      grown = whole - mass + w;
    if (
      upperSize == (isUpper ? 1 : count - 1) ||
      mass - w < LEAST_REMAINDER * whole
    ) continue;
    const source = isUpper ? upper : lower, target = isUpper ? lower : upper;
    decode(c.rows, row, x);
    const leave = Floats.distance(x, source, stride) * mass / (mass - w);
    if (Floats.distance(x, target, stride) * (grown - w) / grown >= leave) {
      continue;
    }
    Floats.pull(source, x, -w / (mass - w), stride);
    Floats.pull(target, x, w / grown, stride);
    upperMass += isUpper ? -w : w;
    upperSize += isUpper ? -1 : 1;
    sides[row] ^= 1;
  }
  return Floats.distance(lower, upper, stride) * upperMass *
    (whole - upperMass) / whole;
}

/**
 * Cuts each of the clusters `[from, to)` in two, unless its entry in `gains` is 0.
 * Writes its gain there, and each row's side.
 */
export function trySplits(
  from: i32,
  to: i32,
  lane: i32,
  c: Clusters,
  groups: Groups,
  seed: u32,
  sides: U8s,
  gains: F64s,
): void {
  for (let cluster = from; cluster < to; cluster++) {
    const members = groups.order.from(groups.starts[cluster]);
    const count = groups.ends[cluster] - groups.starts[cluster];
    for (let i = 0; i < count; i++) sides[members[i]] = 0;
    if (count < 2) gains[cluster] = 0;
    if (gains[cluster] == 0) continue;
    let first = -1;
    for (let draw = 0; draw < DRAWS; draw++) {
      const row = drawMember(
        c,
        members,
        count,
        Random.draw(seed, DRAWS * cluster + draw),
      );
      if (first < 0 || c.leaveCosts[row] > c.leaveCosts[first]) first = row;
    }
    gains[cluster] = c.bends[2 * cluster] *
      split(c, cluster, members, count, first, sides, c.room(lane));
  }
}
