// Each cluster's most typical rows and its farthest ones.

import { counted } from "../base/text/counts.ts";
import { formatNumbers, shorten } from "../base/text/table.ts";
import type { Model } from "../base/types/model.ts";
import { type ColorOf, swatch } from "./colors.ts";
import { type Markup, markup, note } from "./markup.ts";
import { describeBasis, describeMix, rankColumns } from "./rows/captions.ts";
import type { Portrait, Portraits, ShownRow } from "./rows/portraits.ts";
import { showShare } from "./wording.ts";

const MOST_UNUSED = 6;
const MOST_CAPTIONS = 2;
const MOST_CATEGORIES = 3;
/** The clusters after these open on a click. */
const MOST_OPEN = 12;

/** A value without the long tail that float32 gets as a float64. */
function showCell(text = ""): string {
  return /^-?\d+\.\d{9,}$/.test(text)
    ? String(Number(Number(text).toPrecision(8)))
    : text.replace(/\s+/g, " ");
}

function table(
  { typical, farthest }: Portrait,
  unused: readonly string[],
  used: readonly string[],
  distance: string,
): Markup {
  const all = [...typical, ...farthest];
  const distances = formatNumbers([0, ...all.map((row) => row.distance)]).slice(
    1,
  );
  const cellsOf = ({ cells, place }: ShownRow) => [
    unused.map((name) =>
      markup`<td class="text"><span>${showCell(cells.get(name))}</span></td>`
    ),
    [...used.map((name) => shorten(showCell(cells.get(name)))), place]
      .map((text) => markup`<td class="aside">${text}</td>`),
  ];
  const group = (name: string, rows: readonly ShownRow[]) => {
    const lines = rows.map((row, i) =>
      markup`<tr><th>${i === 0 ? name : null}</th><td>${
        distances[all.indexOf(row)]
      }</td>${cellsOf(row)}</tr>\n`
    );
    return markup`<tbody class="${name.toLowerCase()}">${lines}</tbody>`;
  };
  const head = (style: string) => (name: string) =>
    markup`<th class="${style}" title="${name}">${shorten(name)}</th>`;
  const heads = [
    unused.map(head("text")),
    [...used, "Found at"].map(head("aside")),
  ];
  return markup`<div class="scroll" tabindex="0"><table>
<thead><tr><th></th><th>${distance}</th>${heads}</tr></thead>
${group("Typical", typical)}${group("Farthest", farthest)}</table></div>`;
}

export function portraitSection(
  model: Model,
  portraits: Portraits,
  colorOf: ColorOf,
): Markup {
  const { captions, others } = rankColumns(portraits);
  const unused = [
    ...captions.slice(0, MOST_CAPTIONS),
    ...others,
    ...captions.slice(MOST_CAPTIONS),
  ].slice(0, MOST_UNUSED);
  const distance = model.metric === "geo" ? "Distance, km" : "Distance";
  const parts = portraits.clusters.map((portrait, place) => {
    const { cluster, typical } = portrait;
    const facts = [
      counted(model.counts[cluster], "row"),
      `${showShare(model.costs[cluster], model.cost)} of the cost`,
      ...describeMix(portraits, place, MOST_CATEGORIES),
    ];
    const isOpen = place < MOST_OPEN;
    const example = !isOpen && typical[0]?.cells.get(captions[0]);
    if (example) facts.push(`such as ${showCell(example)}`);
    return markup`<details${isOpen ? markup` open` : null}><summary><strong>${
      swatch(colorOf(cluster))
    }Cluster ${cluster}</strong> ${facts.join(" · ")}</summary>${
      typical.length > 0
        ? table(portrait, unused, portraits.used, distance)
        : note("None of its rows was seen.")
    }</details>\n`;
  });
  const notes = note(
    "The rows nearest to each center and those farthest from it, of " +
      `${describeBasis(portraits)}.`,
    portraits.isSample && "Rows outside the sample may lie farther.",
    parts.length < model.counts.length &&
      `The ${parts.length} largest clusters are listed.`,
  );
  return markup`<section id="portraits"><h2>What each cluster is</h2>
${notes}${parts}</section>`;
}
