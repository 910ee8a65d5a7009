// What the page and the terminal both say of portraits.

import { counted } from "../../base/text/counts.ts";
import { shorten } from "../../base/text/table.ts";
import { commonestIn } from "./category_tally.ts";
import type { Portraits } from "./portraits.ts";
import { rankOfName } from "./shown_columns.ts";

/** Below this, a column's commonest value says little about a cluster. */
const LEAST_STRENGTH = 0.02;

/** Such as `all 150 rows`. */
export function describeBasis({ rows, isSample }: Portraits): string {
  return `${isSample ? "a sample of" : "all"} ${counted(rows, "row")}`;
}

/** Unused columns by what they tell of a row. `captions` tell rows apart. */
export function rankColumns(
  { unused, clusters, divisions }: Portraits,
): { captions: string[]; others: string[] } {
  const rows = clusters.flatMap((it) => [...it.typical, ...it.farthest]);
  const categories = divisions.map(({ column }) => column);
  const captions: string[] = [], rest: string[] = [];
  for (const name of unused) {
    const texts = rows.map(({ cells }) => cells.get(name)!).filter(Boolean);
    if (texts.length === 0 || categories.includes(name)) continue;
    const isVaried = 2 * new Set(texts).size > rows.length;
    const hasWords = texts.some((text) => /\p{L}/u.test(text)) &&
      !texts.some((text) => /^\w+:\/\//.test(text));
    const isNamedSo = rankOfName(name) < rankOfName("");
    (isVaried && (hasWords || isNamedSo) ? captions : rest).push(name);
  }
  return { captions, others: [...categories, ...rest] };
}

/** Such as `species: setosa 98%`, for the `most` columns that clusters tell most of. */
export function describeMix(
  { divisions }: Portraits,
  place: number,
  most: number,
): string[] {
  return divisions.filter(({ strength }) => strength >= LEAST_STRENGTH)
    .flatMap((division) => {
      const commonest = commonestIn(division, place);
      if (!commonest?.value) return [];
      const { value, share } = commonest;
      return `${shorten(division.column)}: ${shorten(value)} ${
        showPercent(share)
      }`;
    }).slice(0, most);
}

/** A whole percentage, which is 100 only for all. */
export function showPercent(share: number): string {
  return `${Math.min(Math.round(100 * share), share > 1 - 1e-9 ? 100 : 99)}%`;
}
