import { F64s, I32s } from "../../compute/kernels/lib/arrays.as.ts";
import { Points } from "../../compute/kernels/lib/points.as.ts";
import { Vectors } from "../../compute/kernels/lib/vectors.as.ts";

/** Priced costs that differ by less than this share count as equal. */
const TIE = 1e-12;

/** For each point, `length` entries: a cluster, its cost, and the weight sent there. */
@unmanaged
export class Lists {
  points: Points;
  centers: Points;
  length: i32;
  /** −1 in an entry that is still empty. */
  ids: I32s;
  costs: F64s;
  flows: F64s;
  /** Per cluster, and one more for the hub of `Network`. */
  prices: F64s;
  loads: F64s;

  @inline
  priced(entry: i32): f64 {
    return this.costs[entry] + this.prices[this.ids[entry]];
  }

  @inline
  cost<T>(row: i32, cluster: i32): f64 {
    const points = this.points;
    return Vectors.distance<T>(
      points.row<T>(row),
      this.centers.row<f64>(cluster),
      points.dims,
    );
  }

  /** The entry that is best given up, or −1 if all carry weight. */
  spare(first: i32): i32 {
    let worst = -1, most = -Infinity;
    for (let entry = first; entry < first + this.length; entry++) {
      if (this.ids[entry] < 0) return entry;
      if (this.flows[entry] > 0 || this.priced(entry) <= most) continue;
      most = this.priced(entry);
      worst = entry;
    }
    return worst;
  }

  @inline
  has(first: i32, cluster: i32): bool {
    let found = false;
    for (let entry = first; entry < first + this.length; entry++) {
      found = <bool> (<i32> found | <i32> (this.ids[entry] == cluster));
    }
    return found;
  }
}

function measure<T>(from: i32, to: i32, lists: Lists): void {
  const length = lists.length, ids = lists.ids, costs = lists.costs;
  for (let row = from, entry = from * length; row < to; row++) {
    for (const end = entry + length; entry < end; entry++) {
      costs[entry] = lists.cost<T>(row, ids[entry]);
    }
  }
}

/** Brings the costs up to date with the centers. */
export function measureLists(
  from: i32,
  to: i32,
  _lane: i32,
  lists: Lists,
): void {
  if (lists.points.isNarrow) measure<f32>(from, to, lists);
  else measure<f64>(from, to, lists);
}

function offer<T>(lists: Lists, row: i32, offers: I32s, count: i32): void {
  const first = row * lists.length, prices = lists.prices;
  let spare = lists.spare(first);
  if (spare < 0) return;
  let bar = lists.ids[spare] < 0 ? Infinity : lists.priced(spare);
  for (let i = 0; i < count; i++) {
    const cluster = offers.isNull ? i : offers[i];
    if (!offers.isNull && lists.has(first, cluster)) continue;
    const cost = lists.cost<T>(row, cluster);
    if (cost + prices[cluster] > bar || lists.has(first, cluster)) continue;
    lists.ids[spare] = cluster;
    lists.costs[spare] = cost;
    spare = lists.spare(first);
    bar = lists.ids[spare] < 0 ? Infinity : lists.priced(spare);
  }
}

/**
 * Lets `count` clusters per point, or all if `offers` is null, replace entries
 * that are dearer and carry no weight. The offers begin with point `start`.
 */
export function offerClusters(
  from: i32,
  to: i32,
  _lane: i32,
  lists: Lists,
  start: i32,
  offers: I32s,
  count: i32,
): void {
  for (let i = from; i < to; i++) {
    const own = offers.isNull ? offers : offers.from(i * count);
    if (lists.points.isNarrow) offer<f32>(lists, start + i, own, count);
    else offer<f64>(lists, start + i, own, count);
  }
}

/** Copies points from `start` on to the leading coordinates of `out`. */
export function padPoints(
  from: i32,
  to: i32,
  _lane: i32,
  points: Points,
  start: i32,
  out: Points,
): void {
  for (let i = from; i < to; i++) points.read(start + i, out.row<f64>(i));
}

/** Writes each point's squared distance to the center that it is labelled with. */
export function measureLabels(
  from: i32,
  to: i32,
  _lane: i32,
  points: Points,
  centers: Points,
  labels: I32s,
  costs: F64s,
): void {
  for (let row = from; row < to; row++) {
    costs[row] = points.distanceTo(row, centers.row<f64>(labels[row]));
  }
}

/**
 * Sends each point to its least priced entry, unless it is as well off where it
 * is, and sums the loads. Returns the number of points that moved.
 */
export function allot(lists: Lists): i32 {
  const length = lists.length, ids = lists.ids, flows = lists.flows;
  const costs = lists.costs, prices = lists.prices, loads = lists.loads;
  const points = lists.points;
  loads.fill(0, lists.centers.count);
  let moved = 0;
  for (let row = 0, first = 0; row < points.count; row++, first += length) {
    let best = first, least = Infinity, paid = -Infinity;
    for (let entry = first; entry < first + length; entry++) {
      const priced = costs[entry] + prices[ids[entry]];
      best = select(entry, best, priced < least);
      least = select(priced, least, priced < least);
      paid = select(
        priced,
        paid,
        <i32> (flows[entry] > 0) & <i32> (priced > paid),
      );
    }
    if (paid == least && flows[best] == points.weight(row)) {
      loads[ids[best]] += flows[best];
      continue;
    }
    const tie = TIE * (costs[best] + abs(prices[ids[best]]));
    if (paid == -Infinity || paid - least > tie) {
      flows.from(first).fill(0, length);
      flows[best] = points.weight(row);
      moved++;
    }
    for (let entry = first; entry < first + length; entry++) {
      loads[ids[entry]] += flows[entry];
    }
  }
  return moved;
}

function sum<T>(lists: Lists, sums: F64s): f64 {
  const points = lists.points, dims = points.dims, length = lists.length;
  const flows = lists.flows;
  let cost = 0.0;
  for (let row = 0, entry = 0; row < points.count; row++) {
    for (const end = entry + length; entry < end; entry++) {
      if (flows[entry] == 0) continue;
      const cluster = lists.ids[entry];
      cost += flows[entry] * Vectors.addOffset<T, f64>(
        sums.from(cluster * dims),
        points.row<T>(row),
        lists.centers.row<f64>(cluster),
        flows[entry],
        dims,
      );
    }
  }
  return cost;
}

/** Writes each cluster's weighted sum of offsets from its center, and returns the cost. */
export function sumOffsets(lists: Lists, sums: F64s): f64 {
  sums.fill(0, lists.centers.count * lists.centers.dims);
  return lists.points.isNarrow ? sum<f32>(lists, sums) : sum<f64>(lists, sums);
}

export function costOf(lists: Lists, row: i32, cluster: i32): f64 {
  return lists.points.distanceTo(row, lists.centers.row<f64>(cluster));
}
