import { Codes, decode, encode } from "../../compute/codes/codes.as.ts";
import {
  Key,
  Listing,
  listingLength,
  listTargets,
  TILE,
} from "../../compute/codes/product.as.ts";
import { F32s, I32s, U8s } from "../../compute/kernels/lib/arrays.as.ts";
import { Groups } from "../../compute/points/groups.as.ts";
import { Floats } from "./floats.as.ts";

/** Centers on a row's shortlist. */
export const SHORTLIST = 8;
/** Nearer to the middle of a sphere than this share of its radius, a mean has no direction. */
const LEAST_LENGTH = 0.05;

/** Clusters of codes. All lengths are in the grid's units. */
@unmanaged
export class Clusters {
  rows: Codes;
  labels: I32s;
  /** Float32 offsets, padded as codes are. */
  means: F32s;
  /** The means' codes. Their weights are the clusters' weights. */
  centers: Codes;
  sizes: I32s;
  /** Per center: whether its code is out of date. */
  isStale: U8s;
  /** Per center: a slope and an offset, which turn a cost at its mean into the one that counts. */
  bends: F32s;
  /** The offsets of the middle of the sphere on which centers must lie, or null. */
  pole: F32s;
  radius: f64;
  shortlists: I32s;
  /** Per row and weight: what leaving saves, and what joining its rival costs. */
  leaveCosts: F32s;
  joinCosts: F32s;
  scratch: F32s;
  scratchPerLane: i32;

  @inline
  get key(): Key {
    return this.pole.isNull ? Key.Joining : Key.Bent;
  }

  @inline
  bend(cluster: i32, cost: f64): f64 {
    return cost * this.bends[2 * cluster] - this.bends[2 * cluster + 1];
  }

  @inline
  mean(cluster: i32): F32s {
    return this.means.from(cluster * this.rows.stride);
  }

  @inline
  shortlist(row: i32): I32s {
    return this.shortlists.from(SHORTLIST * row);
  }

  @inline
  room(lane: i32): F32s {
    return this.scratch.from(lane * this.scratchPerLane);
  }

  /** Lists centers at the end of a lane's room. */
  @inline
  list(lane: i32, ids: I32s, size: i32, width: i32): Listing {
    const listing = this.room(lane + 1).from(-listingLength(width));
    listTargets(this.centers, this.bends, ids, size, width, this.key, listing);
    return listing;
  }
}

/** The float32 values of scratch that a lane needs. */
export function clustersScratch(k: i32, stride: i32): i32 {
  return (TILE * (k + 16) + 3 * stride + listingLength(k + 8) + 15) & ~15;
}

/** Lists every center in the room of the lane past the last, for all to read. */
export function listCenters(
  c: Clusters,
  lanes: i32,
  everyCenter: I32s,
): Listing {
  const k = c.centers.count;
  return c.list(lanes, everyCenter, k, (k + 3) & ~3);
}

/**
 * Brings a center's code up to date. On a sphere of radius 1, a mean at length ρ
 * stands for the center in its direction. To first order, a row that would add c
 * to the cost at the mean adds (c − (1 − ρ)²) / ρ to the cost at that center.
 */
function publish(c: Clusters, cluster: i32): void {
  const mean = c.mean(cluster);
  const length = c.pole.isNull ? 1 : max(
    LEAST_LENGTH,
    sqrt(Floats.distance(mean, c.pole, c.rows.stride)) / c.radius,
  );
  const gap = (1 - length) * c.radius;
  encode(mean, c.centers, cluster);
  c.bends[2 * cluster] = <f32> (1 / length);
  c.bends[2 * cluster + 1] = <f32> (gap * gap / length);
  c.isStale[cluster] = 0;
}

export function publishStale(
  from: i32,
  to: i32,
  _lane: i32,
  c: Clusters,
): void {
  for (let cluster = from; cluster < to; cluster++) {
    if (c.isStale[cluster]) publish(c, cluster);
  }
}

/** Sets the clusters `[from, to)` from their members. An empty one keeps its place. */
export function averageCodes(
  from: i32,
  to: i32,
  lane: i32,
  c: Clusters,
  members: Groups,
): void {
  const x = c.room(lane), stride = c.rows.stride;
  for (let cluster = from; cluster < to; cluster++) {
    const start = members.starts[cluster], end = members.ends[cluster];
    let mass = 0.0;
    for (let at = start; at < end; at++) {
      const row = members.order[at], w = c.rows.weight(row);
      decode(c.rows, row, x);
      mass += w;
      Floats.pull(c.mean(cluster), x, w / mass, stride);
    }
    c.centers.weights[cluster] = mass;
    c.sizes[cluster] = end - start;
    publish(c, cluster);
  }
}
