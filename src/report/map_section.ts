// The picture of sampled rows and centers.

import { Plot } from "../deps/plot.ts";
import { chart, FULL_WIDTH, INK, MARGINS, tickFormat } from "./chart.ts";
import type { ColorOf } from "./colors.ts";
import { type Markup, markup } from "./markup.ts";
import type { Scene } from "./scene.ts";
import { extent, type Place, type View } from "./view.ts";
import { describeSpace, showCount, showCounted } from "./wording.ts";

const PLOT_WIDTH = FULL_WIDTH - MARGINS.marginLeft - MARGINS.marginRight;
const LEAST_HEIGHT = 240;
const MOST_HEIGHT = 520;
/** Flatter rows would be a line at equal scales, so their height is stretched. */
const LEAST_ASPECT = 0.15;
const PADDING = 1.06;
const HISTOGRAM_BINS = 120;

type Domain = [number, number];

/** The domain of `span` around the middle of `domain`. */
function around([least, most]: Domain, span: number): Domain {
  const middle = (least + most) / 2;
  const half = PADDING * span / 2 || Math.abs(middle) / 10 || 1;
  return [middle - half, middle + half];
}

/** Domains at equal scales in the model's space, where the shape allows it. */
function frame(places: readonly Place[], [unitX, unitY]: Place) {
  const [xs, ys] = [0, 1].map((i) => extent(places.map((place) => place[i])));
  const spanX = xs[1] - xs[0], spanY = ys[1] - ys[0];
  const aspect = spanY * unitY / (spanX * unitX);
  if (!(aspect >= LEAST_ASPECT && aspect < Infinity)) {
    const x = around(xs, spanX), y = around(ys, spanY);
    return { x, y, height: LEAST_HEIGHT, isStretched: true };
  }
  const fitting = Math.round(PLOT_WIDTH * aspect);
  const height = Math.max(LEAST_HEIGHT, Math.min(MOST_HEIGHT, fitting));
  const perPixel = Math.max(spanX * unitX / PLOT_WIDTH, spanY * unitY / height);
  return {
    x: around(xs, perPixel * PLOT_WIDTH / unitX),
    y: around(ys, perPixel * height / unitY),
    height,
    isStretched: false,
  };
}

/** The clusters whose numbers fit side by side, the larger ones first. */
function roomy(
  { model: { counts }, shown }: Scene,
  pixelOf: (cluster: number) => Place,
  radius: number,
): number[] {
  const kept = new Map<number, Place>();
  for (const cluster of shown.toSorted((a, b) => counts[b] - counts[a])) {
    const [x, y] = pixelOf(cluster);
    const isFree = [...kept.values()]
      .every(([u, v]) => Math.hypot(x - u, y - v) > 2 * radius);
    if (isFree) kept.set(cluster, [x, y]);
  }
  return [...kept.keys()];
}

/** Every center as a ring, which holds its number where there is room. */
function centerMarks(
  scene: Scene,
  colorOf: ColorOf,
  at: { x: (c: number) => number; y?: (c: number) => number },
  pixelOf: (cluster: number) => Place,
): Plot.Markish[] {
  const { shown, model: { counts } } = scene;
  const radius = shown.length > 30 ? 9 : 11;
  const numbered = roomy(scene, pixelOf, radius);
  const place = at.y ? at : { ...at, frameAnchor: "top" as const };
  const title = (c: number) => `Cluster ${c}: ${showCounted(counts[c], "row")}`;
  const ring = { ...place, title, fill: "white", stroke: colorOf };
  return [
    Plot.dot(shown, { ...ring, r: 3.5, stroke: INK, className: "centers" }),
    Plot.dot(numbered, { ...ring, r: radius, strokeWidth: 2 }),
    Plot.text(numbered, {
      ...place,
      lineAnchor: "middle",
      text: (c: number) => String(c),
      fontSize: counts.length > 1000 ? 6 : counts.length > 100 ? 8.5 : radius,
      fontWeight: 600,
      pointerEvents: "none",
    }),
  ];
}

function histogram(scene: Scene, view: View, colorOf: ColorOf): Markup {
  const values = view.rows.map(([x]) => x);
  const x = (cluster: number) => view.centers[cluster][0];
  const limits = extent([...values, ...scene.shown.map(x)]);
  const domain = around(limits, limits[1] - limits[0]);
  const perPixel = (domain[1] - domain[0]) / PLOT_WIDTH;
  return chart("Sampled rows and centers", {
    height: 320,
    x: { label: view.x.label, domain, tickFormat: tickFormat(domain) },
    y: { label: "Sampled rows", grid: true, insetTop: 24 },
    color: { type: "identity" },
    marks: [
      Plot.rectY(
        values,
        Plot.binX<Plot.RectYOptions>({ y: "count" }, {
          x: { value: values, domain, thresholds: HISTOGRAM_BINS },
          fill: Array.from(scene.labels, colorOf),
          className: "rows",
        }),
      ),
      Plot.ruleY([0]),
      Plot.ruleX(scene.shown, { x, strokeOpacity: 0.3 }),
      ...centerMarks(scene, colorOf, { x }, (c) => [x(c) / perPixel, 0]),
    ],
  });
}

function scatter(scene: Scene, view: View, colorOf: ColorOf): Markup {
  const { rows, centers } = view;
  const { x, y, height, isStretched } = frame(
    [...rows, ...scene.shown.map((c) => centers[c])],
    [view.x.unit, view.y?.unit ?? 1],
  );
  const at = {
    x: (c: number) => centers[c][0],
    y: (c: number) => centers[c][1],
  };
  const pixelOf = (c: number): Place => [
    at.x(c) * PLOT_WIDTH / (x[1] - x[0]),
    at.y(c) * height / (y[1] - y[0]),
  ];
  const svg = chart("Sampled rows and centers", {
    height: height + MARGINS.marginTop + MARGINS.marginBottom,
    grid: true,
    x: { label: view.x.label, domain: x, tickFormat: tickFormat(x) },
    y: { label: view.y?.label, domain: y, tickFormat: tickFormat(y) },
    color: { type: "identity" },
    marks: [
      Plot.dot(rows, {
        r: rows.length > 500 ? 2.4 : 4,
        fill: Array.from(scene.labels, colorOf),
        fillOpacity: 0.65,
        className: "rows",
      }),
      ...centerMarks(scene, colorOf, at, pixelOf),
    ],
  });
  const note = markup`<p class="note">The axes are not at the same scale.</p>`;
  return markup`${svg}${isStretched ? note : null}`;
}

export function mapSection(scene: Scene, view: View, colorOf: ColorOf): Markup {
  const { model, rows, names, shown } = scene;
  const notes = [
    rows.length < model.rows
      ? `A sample of ${showCount(rows.length)} points, colored by their ` +
        "nearest center."
      : "Every row, colored by its nearest center.",
    "Rings are centers.",
    view.isProjected &&
    `The ${showCount(names.length)} dimensions, measured ` +
      `${describeSpace(model)}, are shown on their first two principal ` +
      "components, so clusters that overlap here may lie apart.",
    shown.length < model.centers.length &&
    `Only the ${shown.length} largest clusters have a ring and a color.`,
  ];
  return markup`<section id="map"><h2>Rows and centers</h2>
<p class="note">${notes.filter(Boolean).join(" ")}</p>
${(view.y ? scatter : histogram)(scene, view, colorOf)}</section>`;
}
