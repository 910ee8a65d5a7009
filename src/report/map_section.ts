// The picture of sampled rows and centers.

import { Plot } from "../base/deps/plot.ts";
import { counted, showCount } from "../base/text/counts.ts";
import { chart, MARGINS, tickFormat } from "./chart.ts";
import type { ColorOf } from "./colors.ts";
import {
  around,
  closeUpOf,
  type Frame,
  frameOf,
  holds,
  toPixels,
} from "./frame.ts";
import { centerMarks, rowMarks } from "./marks.ts";
import { type Markup, markup, note, withCloseUp } from "./markup.ts";
import type { Scene } from "./scene.ts";
import { extent, unitsOf, type View } from "./view.ts";
import { describeSpace } from "./wording.ts";

const HISTOGRAM_BINS = 120;

interface Drawing {
  readonly scene: Scene;
  readonly view: View;
  readonly colorOf: ColorOf;
}

/** The centers in the frame, numbered unless a `closeUp` has them. */
function centersIn(
  { scene, view: { centers, y } }: Drawing,
  frame: Frame,
  closeUp: Frame | null = null,
): Plot.Markish[] {
  const x = (c: number) => centers[c][0];
  return centerMarks(scene, {
    visible: scene.shown.filter((c) => holds(frame, centers[c])),
    isLeftOut: (c) => closeUp !== null && holds(closeUp, centers[c]),
    at: y ? { x, y: (c: number) => centers[c][1] } : { x, frameAnchor: "top" },
    pixelsOf: (c) => toPixels(frame, centers[c]),
  });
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
      centersIn(drawing, {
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
      rowMarks(scene, view.rows, colorOf, (row) => holds(frame, row)),
      centersIn(drawing, frame, closeUp),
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
  return withCloseUp(
    scatter(drawing, closeUp),
    scatter(drawing, whole, closeUp),
  );
}

export async function mapSection(
  scene: Scene,
  view: View,
  colorOf: ColorOf,
): Promise<Markup> {
  const { model, rows, names, shown } = scene;
  const notes = note(
    rows.length !== model.rows
      ? `A sample of ${counted(rows.length, "point")}, colored by cluster.`
      : "Every row, colored by cluster.",
    "Rings are centers.",
    view.isProjected &&
      `The ${showCount(names.length)} dimensions, measured ` +
        `${describeSpace(model)}, are shown on their first two principal ` +
        "components, so clusters that overlap here may lie apart.",
    shown.length < model.centers.length &&
      `Only the ${shown.length} largest clusters have a ring and a color.`,
  );
  const charts = model.metric === "geo"
    ? await (await import("./globe.ts")).globeCharts(scene, view, colorOf)
    : (view.y ? scatters : histogram)({ scene, view, colorOf });
  return markup`<section id="map"><h2>Rows and centers</h2>${notes}
${charts}</section>`;
}
