// The picture of sampled rows and centers.

import { Plot } from "../base/deps/plot.ts";
import { counted, showCount } from "../base/text/counts.ts";
import { chart, INK, MARGINS, tickFormat } from "./chart.ts";
import type { ColorOf } from "./colors.ts";
import {
  around,
  closeUpOf,
  type Frame,
  frameOf,
  holds,
  toPixels,
} from "./frame.ts";
import { type Markup, markup, note } from "./markup.ts";
import type { Scene } from "./scene.ts";
import { extent, type Place, unitsOf, type View } from "./view.ts";
import { describeSpace } from "./wording.ts";

const HISTOGRAM_BINS = 120;

interface Drawing {
  readonly scene: Scene;
  readonly view: View;
  readonly colorOf: ColorOf;
}

/** Those clusters, taken in order, whose rings do not touch an earlier one. */
function roomy(
  clusters: readonly number[],
  pixelsOf: (cluster: number) => Place,
  radius: number,
): number[] {
  const kept: Place[] = [];
  return clusters.filter((cluster) => {
    const [x, y] = pixelsOf(cluster);
    const isFree = kept.every(([u, v]) =>
      Math.hypot(x - u, y - v) > 2 * radius
    );
    if (isFree) kept.push([x, y]);
    return isFree;
  });
}

/** Each center as a ring, with its number if there is room and no `closeUp` has it. */
function centerMarks(
  { scene: { shown, model: { counts } }, view: { centers, y }, colorOf }:
    Drawing,
  frame: Frame,
  closeUp: Frame | null = null,
): Plot.Markish[] {
  const radius = shown.length > 30 ? 9 : 11;
  const visible = shown.filter((c) => holds(frame, centers[c]));
  const numbered = roomy(
    visible.filter((c) => !closeUp || !holds(closeUp, centers[c])),
    (c) => toPixels(frame, centers[c]),
    radius + 1,
  );
  const x = (c: number) => centers[c][0];
  const at = y
    ? { x, y: (c: number) => centers[c][1] }
    : { x, frameAnchor: "top" as const };
  const title = (c: number) => `Cluster ${c}: ${counted(counts[c], "row")}`;
  const ring = { ...at, title, fill: "white" };
  return [
    Plot.dot(visible, {
      ...ring,
      r: closeUp ? 1.5 : 3,
      stroke: INK,
      strokeWidth: 1,
      className: "centers",
    }),
    Plot.dot(numbered, { ...ring, r: radius, stroke: colorOf, strokeWidth: 2 }),
    Plot.text(numbered, {
      ...at,
      lineAnchor: "middle",
      text: (c: number) => String(c),
      fontSize: Math.min(radius, 24 / String(counts.length - 1).length),
      fontWeight: 600,
      pointerEvents: "none",
    }),
  ];
}

function histogram(drawing: Drawing): Markup {
  const { scene, view, colorOf } = drawing, values = view.rows.map(([x]) => x);
  const centers = scene.shown.map((c) => view.centers[c][0]);
  const domain = around(extent([...values, ...centers])), height = 320;
  return chart("Sampled rows and centers", {
    height,
    x: { label: view.x.label, domain, tickFormat: tickFormat(domain) },
    y: { label: "Points", grid: true, insetTop: 24 },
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
      Plot.ruleX(centers, { strokeOpacity: centers.length > 30 ? 0.1 : 0.3 }),
      centerMarks(drawing, {
        x: domain,
        y: [-1, 1],
        height,
        isStretched: true,
      }),
    ],
  });
}

function scatter(
  drawing: Drawing,
  frame: Frame,
  closeUp: Frame | null = null,
): Markup {
  const { scene, view, colorOf } = drawing, { x, y } = frame;
  const svg = chart("Sampled rows and centers", {
    height: frame.height + MARGINS.marginTop + MARGINS.marginBottom,
    grid: true,
    x: { label: view.x.label, domain: x, tickFormat: tickFormat(x) },
    y: {
      label: view.y?.label,
      domain: y,
      tickSpacing: 60,
      tickFormat: tickFormat(y),
    },
    marks: [
      Plot.dot(view.rows, {
        filter: (row: Place) => holds(frame, row),
        r: view.rows.length > 500 ? 2.4 : 4,
        fill: Array.from(scene.labels, colorOf),
        fillOpacity: 0.65,
        className: "rows",
      }),
      centerMarks(drawing, frame, closeUp),
    ],
  });
  return markup`${svg}${
    note(frame.isStretched && "The axes differ in scale.")
  }`;
}

function scatters(drawing: Drawing): Markup {
  const { scene, view } = drawing, units = unitsOf(view);
  const centers = scene.shown.map((c) => view.centers[c]);
  const whole = frameOf([...view.rows, ...centers], units);
  const closeUp = closeUpOf(view.rows, units, whole);
  if (!closeUp) return scatter(drawing, whole);
  return markup`<h3>Where most rows lie</h3>${scatter(drawing, closeUp)}
<h3>The whole range</h3>${scatter(drawing, whole, closeUp)}`;
}

export function mapSection(scene: Scene, view: View, colorOf: ColorOf): Markup {
  const { model, rows, names, shown } = scene;
  const notes = note(
    rows.length < model.rows
      ? `A sample of ${
        counted(rows.length, "point")
      }, colored by nearest center.`
      : "Every row, colored by nearest center.",
    "Rings are centers.",
    view.isProjected &&
      `The ${showCount(names.length)} dimensions, measured ` +
        `${describeSpace(model)}, are shown on their first two principal ` +
        "components, so clusters that overlap here may lie apart.",
    shown.length < model.centers.length &&
      `Only the ${shown.length} largest clusters have a ring and a color.`,
  );
  return markup`<section id="map"><h2>Rows and centers</h2>${notes}
${(view.y ? scatters : histogram)({ scene, view, colorOf })}</section>`;
}
