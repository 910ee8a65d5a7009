import { Plot } from "../base/deps/plot.ts";
import { counted, showCount } from "../base/text/counts.ts";
import { describeSizes } from "../base/text/sizes.ts";
import { chart, tickFormat } from "./chart.ts";
import type { ColorOf } from "./colors.ts";
import { type Markup, markup, note } from "./markup.ts";
import type { Scene } from "./scene.ts";
import { extent } from "./view.ts";
import { showShare } from "./wording.ts";

// How many bars leave room for each kind of label.
const MOST_ROWS = 12;
const MOST_NUMBERS = 40;

export function sizesSection(
  { model, shown }: Scene,
  colorOf: ColorOf,
): Markup {
  const { counts, rows } = model, [least, most] = extent(counts);
  const count = (c: number) => counts[c];
  const size = (c: number) =>
    `${counted(counts[c], "row")}, ${showShare(counts[c], rows)}`;
  const bar = {
    fill: colorOf,
    title: (c: number) => `Cluster ${c}: ${size(c)}`,
    className: "bars",
  };
  const across = (): Plot.PlotOptions => ({
    height: 26 * shown.length + 8,
    marginTop: 4,
    marginBottom: 4,
    marginLeft: 76,
    marginRight: 190,
    x: { axis: null },
    y: {
      type: "band",
      domain: shown,
      tickSize: 0,
      tickFormat: (c) => `Cluster ${c}`,
      padding: 0.2,
    },
    marks: [
      Plot.barX(shown, { ...bar, x: count, y: shown }),
      Plot.text(shown, {
        x: count,
        y: shown,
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
      domain: shown,
      round: false,
      label: "Clusters, largest first",
      ticks: shown.length > MOST_NUMBERS ? [] : shown,
    },
    y: { label: "Rows", grid: true, tickFormat: tickFormat(counts) },
    marks: [Plot.barY(shown, { ...bar, x: shown, y: count })],
  });
  const options = shown.length > MOST_ROWS ? upright() : across();
  const svg = chart("Rows per cluster", options);
  const notes = note(
    least === most
      ? `Every cluster has ${counted(most, "row")}.`
      : `From ${showCount(least)} to ${counted(most, "row")}.`,
    model.sizes !== undefined && `${describeSizes(model)}.`,
    !model.costIsExact &&
      (model.sizes
        ? "The counts are those of a sample."
        : "The counts are those of whole summary cells."),
    shown.length < counts.length && `The ${shown.length} largest are shown.`,
  );
  return markup`<section id="sizes"><h2>Cluster sizes</h2>
${notes}${svg}</section>`;
}
