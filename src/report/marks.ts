import { Plot } from "../base/deps/plot.ts";
import { counted } from "../base/text/counts.ts";
import { INK } from "./chart.ts";
import type { ColorOf } from "./colors.ts";
import type { Scene } from "./scene.ts";
import type { Place } from "./view.ts";

/** Pixels that a number needs to itself. */
const ROOM = 16;

/** Where the centers go in one chart. */
export interface Placing {
  /** The clusters to draw, largest first. */
  readonly visible: readonly number[];
  /** Those that another chart numbers better. */
  readonly isLeftOut?: (cluster: number) => boolean;
  readonly at: Pick<Plot.DotOptions, "x" | "y" | "frameAnchor">;
  pixelsOf(cluster: number): Place;
}

/** Those clusters, taken in order, that keep clear of every earlier one. */
function roomy({ visible, isLeftOut, pixelsOf }: Placing): number[] {
  const kept: Place[] = [];
  return visible.filter((cluster) => {
    if (isLeftOut?.(cluster)) return false;
    const [x, y] = pixelsOf(cluster);
    const isFree = kept.every(([u, v]) => Math.hypot(x - u, y - v) > ROOM);
    if (isFree) kept.push([x, y]);
    return isFree;
  });
}

/** Open rings, through which rows show, with numbers beside them where there is room. */
export function centerMarks(
  { model }: Scene,
  placing: Placing,
): Plot.Markish[] {
  const { visible, at } = placing, isCrowded = visible.length > 30;
  const r = isCrowded ? 4 : 7;
  return [
    Plot.dot(visible, {
      ...at,
      r,
      fill: "none",
      stroke: INK,
      strokeWidth: isCrowded ? 0.8 : 1.5,
      pointerEvents: "all",
      title: (c: number) => `Cluster ${c}: ${counted(model.counts[c], "row")}`,
      className: "centers",
    }),
    Plot.text(roomy(placing), {
      ...at,
      dx: r,
      dy: -r,
      textAnchor: "start",
      lineAnchor: "bottom",
      text: (c: number) => String(c),
      fill: INK,
      stroke: "white",
      strokeOpacity: 0.85,
      strokeWidth: 2.5,
      fontSize: isCrowded ? 9 : 13,
      fontWeight: 700,
      pointerEvents: "none",
    }),
  ];
}

/** The sample, of which only the rows that pass `filter` are drawn. */
export function rowMarks(
  { labels }: Scene,
  rows: readonly Place[],
  colorOf: ColorOf,
  filter: (row: Place) => boolean,
): Plot.Markish {
  return Plot.dot(rows, {
    filter,
    r: rows.length > 500 ? 2.4 : 4,
    fill: Array.from(labels, colorOf),
    fillOpacity: 0.65,
    className: "rows",
  });
}
