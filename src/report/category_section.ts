// How the categories that took no part divide among the clusters.

import { sum } from "../base/sums.ts";
import { showCategory } from "../base/text/center_names.ts";
import { showCount } from "../base/text/counts.ts";
import { shorten } from "../base/text/table.ts";
import type { Model } from "../base/types/model.ts";
import { type ColorOf, shade, swatch } from "./colors.ts";
import { type Markup, markup, note } from "./markup.ts";
import { describeBasis } from "./rows/captions.ts";
import type { Division } from "./rows/category_tally.ts";
import type { Portraits } from "./rows/portraits.ts";
import { showShare } from "./wording.ts";

const MOST_COLUMNS = 6;
const MOST_VALUES = 10;
const MOST_CLUSTERS = 100;

function table(
  { column, values, counts }: Division,
  clusters: readonly number[],
  colorOf: ColorOf,
): Markup {
  const named = values.length > MOST_VALUES ? MOST_VALUES - 1 : values.length;
  const heads = values.slice(0, named).map((it) => showCategory(it || null));
  if (named < values.length) heads.push(`(${values.length - named} others)`);
  const lines = clusters.map((cluster, place) => {
    const rows = counts.map((it) => it[place]), size = sum(rows);
    const cells = [...rows.slice(0, named), sum(rows.slice(named))];
    return markup`<tr><th>${swatch(colorOf(cluster))}${cluster}</th>${
      heads.map((_, i) =>
        cells[i] === 0
          ? markup`<td></td>`
          : markup`<td style="background:${shade(cells[i] / size)}" title="${
            showShare(cells[i], size)
          } of the cluster">${showCount(cells[i])}</td>`
      )
    }</tr>\n`;
  });
  return markup`<div><h3>${column}</h3><div class="scroll" tabindex="0"><table><thead><tr><th>Cluster</th>${
    heads.map((it) =>
      markup`<th class="name" title="${it}"><span>${shorten(it)}</span></th>`
    )
  }</tr></thead><tbody>${lines}</tbody></table></div></div>`;
}

export function categorySection(
  model: Model,
  portraits: Portraits,
  colorOf: ColorOf,
): Markup | null {
  const { divisions } = portraits;
  if (divisions.length === 0) return null;
  const clusters = portraits.clusters.slice(0, MOST_CLUSTERS)
    .map(({ cluster }) => cluster);
  const notes = note(
    `Rows per cluster and value, of ${describeBasis(portraits)}.`,
    "The darker an entry, the larger its share of the cluster.",
    divisions.length > MOST_COLUMNS &&
      `Of ${divisions.length} such columns, these follow the clusters most.`,
    clusters.length < model.counts.length &&
      `The ${clusters.length} largest clusters are listed.`,
  );
  return markup`<section id="categories"><h2>Categories that took no part</h2>
${notes}<div class="pair">${
    divisions.slice(0, MOST_COLUMNS).map((it) => table(it, clusters, colorOf))
  }</div></section>`;
}
