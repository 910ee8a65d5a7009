// The portraits in a few lines.

import { counted } from "../../base/text/counts.ts";
import { printable } from "../../base/text/safe_text.ts";
import type { Model } from "../../base/types/model.ts";
import { describeBasis, describeMix, rankColumns } from "./captions.ts";
import type { Portraits, ShownRow } from "./portraits.ts";

const MOST_CLUSTERS = 8;
const MOST_ROWS = 3;
const MOST_CATEGORIES = 2;
const SEPARATOR = " | ";

/** The head, and as many items as fit; at least a part of one. */
function fill(head: string, items: readonly string[], width: number): string {
  const line = (count: number) => [
    ...printable(head + items.slice(0, count).join(SEPARATOR)),
  ];
  let count = items.length;
  while (count > 1 && line(count).length > width) count--;
  const chars = line(count);
  if (chars.length <= width) return chars.join("").trimEnd();
  return `${chars.slice(0, width - 1).join("")}…`;
}

export function portraitLines(
  model: Model,
  portraits: Portraits,
  width: number,
): string[] {
  const { captions: [caption], others } = rankColumns(portraits);
  const describe = ({ place, cells }: ShownRow) => {
    const details = others.slice(0, MOST_CATEGORIES)
      .map((name) => cells.get(name)).filter(Boolean).join(", ");
    const text = cells.get(caption) ||
      (details ? `${place} (${details})` : place);
    return text.replace(/\s+/g, " ");
  };
  const list = (head: string, rows: readonly ShownRow[]) =>
    rows.length > 0
      ? [fill(head, rows.slice(0, MOST_ROWS).map(describe), width)]
      : [];
  const shown = portraits.clusters.slice(0, MOST_CLUSTERS);
  const which = shown.length < model.counts.length
    ? `The ${shown.length} largest clusters`
    : "The clusters";
  return [
    `${which}, from ${describeBasis(portraits)}:`,
    ...shown.flatMap(({ cluster, typical, farthest }, place) => [
      fill(
        `Cluster ${cluster}, ${counted(model.counts[cluster], "row")}  `,
        describeMix(portraits, place, MOST_CATEGORIES),
        width,
      ),
      ...list("  typical   ", typical),
      ...list("  farthest  ", farthest),
    ]),
  ];
}
