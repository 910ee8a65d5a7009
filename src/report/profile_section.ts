// Each center, feature by feature, against the rows as a whole.

import { Plot } from "../deps/plot.ts";
import { formatNumbers, shorten } from "../output/table.ts";
import type { ColorOf } from "./colors.ts";
import { type Markup, markup } from "./markup.ts";
import { meanOf, type Scene, topPositions, total } from "./scene.ts";
import { showCount, showNumber, showShare } from "./wording.ts";

const MOST_FEATURES = 36;
/** Wider tables keep their colors, and give values on hover. */
const MOST_WRITTEN = 10;
const MOST_DEVIATIONS = 2.5;

// The darkest colors are left out, so that dark text reads on every cell.
const heat = Plot.scale({
  color: {
    type: "linear",
    domain: [-MOST_DEVIATIONS, 0, MOST_DEVIATIONS],
    range: ["#5b9bd9", "#ffffff", "#ee7755"],
    clamp: true,
  },
});

/** Per coordinate, the variance between centers and that plus the sample's within. */
function variances({ model, centers, rows, labels, weights }: Scene) {
  const mean = meanOf(centers, model.weights);
  const between = new Float64Array(mean.length);
  const add = (
    to: Float64Array,
    a: Float64Array,
    b: Float64Array,
    w: number,
  ) => {
    for (let i = 0; i < to.length; i++) to[i] += w * (a[i] - b[i]) ** 2;
  };
  const weight = total(model.weights), sampled = total(weights);
  centers.forEach((x, c) => add(between, x, mean, model.weights[c] / weight));
  const whole = between.slice();
  rows.forEach((x, r) =>
    add(whole, x, centers[labels[r]], weights[r] / sampled)
  );
  return { mean, between, whole };
}

function legend(): Markup {
  const steps = [-2, -1, 0, 1, 2].map((z) =>
    markup`<span style="background:${heat.apply(z)}">${
      z > 0 ? "+" : ""
    }${z}</span>`
  );
  return markup`<span class="legend">${steps}</span>`;
}

export function profileSection(scene: Scene, colorOf: ColorOf): Markup {
  const { model, names, centers, shown } = scene;
  const { mean, between, whole } = variances(scene);
  const features = topPositions(between, MOST_FEATURES);
  const isWritten = features.length <= MOST_WRITTEN;
  const isWeighted = model.weightColumn !== null;
  const columns = features.map((i) => {
    const texts = formatNumbers(shown.map((c) => model.centers[c][i]));
    return shown.map((c, row) => {
      const z = (centers[c][i] - mean[i]) / Math.sqrt(whole[i]) || 0;
      const hover = `${shorten(names[i])}: ${texts[row]}`;
      return isWritten
        ? markup`<td style="background:${heat.apply(z)}">${texts[row]}</td>`
        : markup`<td class="tile" style="background:${
          heat.apply(z)
        }" title="${hover}"></td>`;
    });
  });
  const heads = features.map((i) =>
    markup`<th class="${isWritten ? "name" : "name tile"}" title="${
      names[i]
    }"><span>${shorten(names[i])}</span></th>`
  );
  const lines = shown.map((c, row) => {
    const facts = [
      showCount(model.counts[c]),
      ...isWeighted ? [showNumber(model.weights[c])] : [],
      showShare(model.costs[c], model.cost),
    ];
    return markup`<tr><th><i style="background:${colorOf(c)}"></i>${c}</th>${
      facts.map((fact) => markup`<td>${fact}</td>`)
    }${columns.map((cells) => cells[row])}</tr>\n`;
  });
  const notes = [
    features.length < names.length &&
    `Of ${showCount(names.length)} dimensions, these are the ` +
      `${features.length} in which the centers differ most.`,
    shown.length < centers.length &&
    `The ${shown.length} largest clusters are listed.`,
    `Each center's value${
      model.metric === "cosine" ? "" : ", in input units,"
    } is ` +
    `${isWritten ? "in its cell" : "shown on hover"}. The color is its ` +
    "distance from the mean, in standard deviations:",
  ];
  return markup`<section id="profiles"><h2>Profiles</h2>
<p class="note">${notes.filter(Boolean).join(" ")} ${legend()}</p>
<div class="scroll" tabindex="0"><table><thead><tr><th>Cluster</th><th>Rows</th>${
    isWeighted ? markup`<th>Weight</th>` : null
  }<th>Cost</th>${heads}</tr></thead>
<tbody>${lines}</tbody></table></div></section>`;
}
