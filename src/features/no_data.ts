// Notices values that stand for "no data", such as the least float32 or −9999.

import { sum } from "../base/sums.ts";
import { nameValue } from "../base/text/center_names.ts";
import { counted } from "../base/text/counts.ts";
import type { FeatureLayout } from "../base/types/chunk.ts";
import type { Cells } from "../compute/points/cells.ts";
import { valuesOf } from "../compute/points/points.ts";
import type { Team } from "../compute/threads/team.ts";

/** Codes in common use, without their signs. */
const CODES = new Set([
  999,
  999.9,
  9999,
  9999.9,
  99999,
  999999,
  32767,
  32768,
  65535,
  2 ** 31 - 1,
  2 ** 31,
  2 ** 32 - 1,
]);
const LEAST_CODE = 999;
/** From here on any value is suspect, but it must stand out more. */
const HUGE = 1e15;
const CODE_FACTOR = 10;
const HUGE_FACTOR = 1e6;

/** How many times the rest of its column a value must exceed to be no data. */
function factorFor(size: number): number | null {
  return size >= HUGE ? HUGE_FACTOR : CODES.has(size) ? CODE_FACTOR : null;
}

/**
 * A warning if some of the points, in input units, look like no data; or else
 * null. Such rows are far from all others, and so have cells of their own.
 */
export function noDataWarning(
  team: Team,
  cells: Cells,
  layout: FeatureLayout,
): string | null {
  const { heap, core } = team, { count, dims } = cells;
  if (
    core.largestMagnitude(cells.values, count * dims, cells.isNarrow) <
      LEAST_CODE
  ) return null;
  const values = valuesOf(heap, cells), usual = new Float64Array(dims);
  const suspects: number[] = [];
  for (let start = 0; start < values.length; start += dims) {
    for (let dim = 0; dim < dims; dim++) {
      const size = Math.abs(values[start + dim]);
      if (size <= usual[dim]) continue;
      if (factorFor(size) === null) usual[dim] = size;
      else suspects.push(start + dim);
    }
  }
  const found = suspects.filter((at) => {
    const size = Math.abs(values[at]), rest = usual[at % dims];
    return rest > 0 && size > factorFor(size)! * rest;
  });
  if (found.length === 0) return null;
  const rowCounts = cells.rowCounts ? heap.f64(cells.rowCounts, count) : null;
  const marked = new Set(found.map((at) => Math.floor(at / dims)));
  const rows = sum([...marked].map((cell) => rowCounts?.[cell] ?? 1));
  return `${counted(rows, "row")} ${
    rows === 1 ? "holds" : "hold"
  } what looks like a no-data value, such as ` +
    `${values[found[0]]} in ${
      nameValue(layout, found[0] % dims)
    }, and may take up a cluster. ` +
    'If it is one, leave it empty and set missing: "skip" (--missing skip).';
}
