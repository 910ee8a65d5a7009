// Draws up each row's shortlist: the centers that it would join most cheaply.
import { Codes } from "../../compute/codes/codes.as.ts";
import {
  Key,
  Listing,
  measureCodes,
  TILE,
} from "../../compute/codes/product.as.ts";
import { I32s } from "../../compute/kernels/lib/arrays.as.ts";
import { Simd } from "../../compute/kernels/lib/simd.as.ts";
import { pickLeast } from "../../compute/nearest/keys.as.ts";
import { Groups } from "../../compute/points/groups.as.ts";
import { Clusters, SHORTLIST } from "./clusters.as.ts";

/** Chooses among `size` centers, and leaves the cheapest cost in `joinCosts`. */
function listRivals(
  c: Clusters,
  lane: i32,
  rows: I32s,
  count: i32,
  list: I32s,
  size: i32,
  listing: Listing,
): void {
  const least = c.room(lane), keys = least.from(SHORTLIST);
  const width = (size + 3) & ~3, length = min(SHORTLIST, size);
  for (let first = 0; first < count; first += TILE) {
    const tile = rows.from(first), height = min(TILE, count - first);
    measureCodes(c.rows, tile, height, listing, width, keys, c.key);
    for (let i = 0; i < height; i++) {
      const ids = c.shortlist(tile[i]);
      pickLeast(keys.from(i * width), width, ids, least, length);
      for (let slot = 0; slot < length; slot++) ids[slot] = list[ids[slot]];
      for (let slot = length; slot < SHORTLIST; slot++) {
        ids[slot] = ids[length - 1];
      }
      c.joinCosts[tile[i]] = least[0];
    }
  }
}

/** Draws up the shortlists of the rows `[from, to)` from all centers. */
export function listFromAll(
  from: i32,
  to: i32,
  lane: i32,
  c: Clusters,
  rows: I32s,
  everyCenter: I32s,
  listing: Listing,
): void {
  listRivals(
    c,
    lane,
    rows.from(from),
    to - from,
    everyCenter,
    c.centers.count,
    listing,
  );
}

/** The same for the rows of the clusters `[from, to)`, each from its own `size` centers. */
export function listFromVicinities(
  from: i32,
  to: i32,
  lane: i32,
  c: Clusters,
  members: Groups,
  vicinities: I32s,
  size: i32,
): void {
  for (let cluster = from; cluster < to; cluster++) {
    const start = members.starts[cluster],
      list = vicinities.from(cluster * size);
    const rows = members.order.from(start),
      count = members.ends[cluster] - start;
    listRivals(
      c,
      lane,
      rows,
      count,
      list,
      size,
      c.list(lane, list, size, size),
    );
  }
}

/** Gives each row to the first center on its shortlist. */
export function takeFirstChoices(
  from: i32,
  to: i32,
  _lane: i32,
  c: Clusters,
): void {
  for (let row = from; row < to; row++) c.labels[row] = c.shortlist(row)[0];
}

/** Writes the places of the `size` least of non-negative float32 keys, by bisection. */
function selectLeast(keys: I32s, count: i32, ids: I32s, size: i32): void {
  let low = -1, high = 0x7f800000, below = 0;
  while (high - low > 1 && below < size) {
    const middle = low + (high - low >> 1), limit = i32x4.splat(middle);
    let counts = i32x4.splat(0);
    for (let i = 0; i < count; i += 4) {
      counts = i32x4.sub(counts, i32x4.le_s(keys.vector(i), limit));
    }
    if (Simd.sumInts(counts) > size) high = middle;
    else {
      low = middle;
      below = Simd.sumInts(counts);
    }
  }
  for (let i = 0, used = 0, ties = size - below; i < count; i++) {
    if (keys[i] > high) continue;
    if (keys[i] <= low || ties-- > 0) ids[used++] = i;
  }
}

/** Lists for each of the centers `[from, to)` the `size` nearest, in no order. */
export function findVicinities(
  from: i32,
  to: i32,
  lane: i32,
  c: Clusters,
  queries: Codes,
  everyCenter: I32s,
  listing: Listing,
  vicinities: I32s,
  size: i32,
): void {
  const k = c.centers.count, width = (k + 3) & ~3, keys = c.room(lane);
  for (let first = from; first < to; first += TILE) {
    const height = min(TILE, to - first);
    measureCodes(
      queries,
      everyCenter.from(first),
      height,
      listing,
      width,
      keys,
      Key.Plain,
    );
    for (let i = 0; i < height; i++) {
      selectLeast(
        changetype<I32s>(keys.from(i * width)),
        k,
        vicinities.from((first + i) * size),
        size,
      );
    }
  }
}
