import { Plot } from "../deps/plot.ts";
import { chart, tickFormat } from "./chart.ts";
import type { ColorOf } from "./colors.ts";
import { type Markup, markup } from "./markup.ts";
import type { Scene } from "./scene.ts";
import { extent } from "./view.ts";
import { showCount, showCounted, showShare } from "./wording.ts";

// How many bars leave room for each kind of label.
const MOST_ROWS = 12;
const MOST_NUMBERS = 40;

export function sizesSection(
  { model, shown }: Scene,
  colorOf: ColorOf,
): Markup {
  const { counts, rows } = model, [least, most] = extent(counts);
  const ranked = shown.toSorted((a, b) => counts[b] - counts[a]);
  const count = (c: number) => counts[c];
  const size = (c: number) =>
    `${showCounted(counts[c], "row")}, ${showShare(counts[c], rows)}`;
  const bar = {
    fill: colorOf,
    title: (c: number) => `Cluster ${c}: ${size(c)}`,
    className: "bars",
  };
  const across = (): Plot.PlotOptions => ({
    height: 26 * ranked.length + 8,
    marginTop: 4,
    marginBottom: 4,
    marginRight: 170,
    x: { axis: null },
    y: {
      type: "band",
      domain: ranked,
      tickSize: 0,
      tickFormat: (c) => `Cluster ${c}`,
      padding: 0.2,
    },
    marks: [
      Plot.barX(ranked, { ...bar, x: count, y: ranked }),
      Plot.text(ranked, {
        x: count,
        y: ranked,
        text: size,
        textAnchor: "start",
        dx: 8,
      }),
    ],
  });
  const upright = (): Plot.PlotOptions => ({
    height: 240,
    x: {
      type: "band",
      domain: ranked,
      round: false,
      label: "Clusters, largest first",
      ticks: ranked.length > MOST_NUMBERS ? [] : ranked,
    },
    y: { label: "Rows", grid: true, tickFormat: tickFormat(counts) },
    marks: [Plot.barY(ranked, { ...bar, x: ranked, y: count })],
  });
  const svg = chart("Rows per cluster", {
    color: { type: "identity" },
    ...(ranked.length > MOST_ROWS ? upright() : across()),
  });
  const notes = [
    least === most
      ? `Every cluster has ${showCounted(most, "row")}.`
      : `From ${showCount(least)} to ${showCounted(most, "row")}.`,
    !model.costIsExact && "The counts are those of whole summary cells.",
    ranked.length < counts.length && `The ${ranked.length} largest are shown.`,
  ];
  return markup`<section id="sizes"><h2>Cluster sizes</h2>
<p class="note">${notes.filter(Boolean).join(" ")}</p>${svg}</section>`;
}
