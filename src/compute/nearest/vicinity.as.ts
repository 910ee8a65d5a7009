import { F32s, I32s, U8s } from "../kernels/lib/arrays.as.ts";
import { Points } from "../kernels/lib/points.as.ts";
import { Groups } from "../points/groups.as.ts";
import { multiply } from "./byte_product.as.ts";
import { encodeQuery } from "./byte_scan.as.ts";
import { Index, SCAN_ROWS } from "./index.as.ts";
import { pickLeast } from "./keys.as.ts";

/** For each target of an 8-bit index: its queries, and the targets near it. */
@unmanaged
export class Vicinities {
  members: Groups;
  /** Targets per vicinity, a multiple of 8. */
  size: i32;
  neighbours: I32s;
  /** Per lane: one vicinity's part of the index's panel, and of its tags. */
  panels: I32s;
  tags: I32s;
}

/** Copies the chosen targets, four dimensions at a time. */
function gather(
  index: Index,
  chosen: I32s,
  size: i32,
  panel: I32s,
  tags: I32s,
): void {
  const quads = index.paddedDims / 4, whole = changetype<I32s>(index.panel);
  for (let at = 0; at < size; at++) {
    const target = chosen[at];
    const from = whole.from((target & ~7) * quads + (target & 7));
    const to = panel.from((at & ~7) * quads + (at & 7));
    for (let quad = 0; quad < quads; quad++) to[8 * quad] = from[8 * quad];
    tags[at] = index.tags[target];
  }
}

/** As `findShortlists`, over targets, but each query sees one vicinity only. */
export function findShortlistsNearby(
  from: i32,
  to: i32,
  lane: i32,
  index: Index,
  queries: Points,
  vicinities: Vicinities,
  length: i32,
  allIds: I32s,
  distances: F32s,
): void {
  const members = vicinities.members, size = vicinities.size;
  const panel = vicinities.panels.from(lane * size * (index.paddedDims / 4));
  const tags = vicinities.tags.from(lane * size);
  for (let target = from; target < to; target++) {
    const chosen = vicinities.neighbours.from(target * size);
    const end = members.ends[target];
    gather(index, chosen, size, panel, tags);
    for (let first = members.starts[target]; first < end; first += SCAN_ROWS) {
      const rows = members.order.from(first);
      const count = min(SCAN_ROWS, end - first);
      for (let i = 0; i < count; i++) {
        encodeQuery(index, lane, queries, rows[i], i);
      }
      multiply(index, lane, changetype<U8s>(panel), tags, size);
      for (let i = 0; i < count; i++) {
        const ids = allIds.from(rows[i] * length);
        const least = distances.from(rows[i] * length);
        pickLeast(index.keys(lane, i), size, ids, least, length);
        for (let slot = 0; slot < length; slot++) {
          ids[slot] = chosen[ids[slot]];
          least[slot] = sqrt(least[slot]);
        }
      }
    }
  }
}
