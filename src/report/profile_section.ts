// Each center, feature by feature, against the rows as a whole.

import { Plot } from "../base/deps/plot.ts";
import { sum } from "../base/sums.ts";
import { showCount } from "../base/text/counts.ts";
import { formatNumbers, shorten } from "../base/text/table.ts";
import type { ColorOf } from "./colors.ts";
import { type Markup, markup, note } from "./markup.ts";
import { meanOf, type Scene } from "./scene.ts";
import { showNumber, showShare } from "./wording.ts";

const MOST_FEATURES = 30;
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

/** Per coordinate: the variance between centers, plus the sample's around them. */
function variances(
  { model, centers, rows, labels, weights }: Scene,
  mean: Float64Array,
): Float64Array {
  const sums = new Float64Array(mean.length);
  const add = (a: Float64Array, b: Float64Array, share: number) => {
    for (let i = 0; i < sums.length; i++) sums[i] += share * (a[i] - b[i]) ** 2;
  };
  const weight = sum(model.weights), sampled = sum(weights);
  centers.forEach((center, c) => add(center, mean, model.weights[c] / weight));
  rows.forEach((row, r) => add(row, centers[labels[r]], weights[r] / sampled));
  return sums;
}

/**
 * Clusters take turns to pick the coordinate in which they lie farthest from the
 * mean. The coordinates of most variance would all show the same contrast.
 */
function chooseFeatures(
  { centers, shown }: Scene,
  mean: Float64Array,
): number[] {
  const chosen = new Set<number>();
  while (chosen.size < Math.min(MOST_FEATURES, mean.length)) {
    const center = centers[shown[chosen.size % shown.length]];
    const gaps = center.map((x, i) =>
      chosen.has(i) ? -1 : Math.abs(x - mean[i])
    );
    chosen.add(gaps.indexOf(gaps.reduce((a, b) => Math.max(a, b))));
  }
  return [...chosen].sort((a, b) => a - b);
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
  const mean = meanOf(centers, model.weights),
    variance = variances(scene, mean);
  const features = chooseFeatures(scene, mean);
  const isWritten = features.length <= MOST_WRITTEN;
  const isWeighted = model.weightColumn !== null;
  const columns = features.map((i) => {
    const texts = formatNumbers(shown.map((c) => model.centers[c][i]));
    return shown.map((c, row) => {
      const z = (centers[c][i] - mean[i]) / Math.sqrt(variance[i]) || 0;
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
  const notes = note(
    features.length < names.length &&
      `Of ${showCount(names.length)} dimensions, these are ` +
        `${features.length} in which the largest clusters stand out.`,
    shown.length < centers.length
      ? `The ${shown.length} largest clusters are listed.`
      : "The largest cluster comes first.",
    `Each center's value${
      model.metric === "cosine" ? "" : ", in input units,"
    } is ` +
      `${isWritten ? "in its cell" : "shown on hover"}. The color is its ` +
      "distance from the mean, in standard deviations:",
    legend(),
  );
  return markup`<section id="profiles"><h2>Profiles</h2>
${notes}
<div class="scroll" tabindex="0"><table><thead><tr><th>Cluster</th><th>Rows</th>${
    isWeighted ? markup`<th>Weight</th>` : null
  }<th>Cost share</th>${heads}</tr></thead>
<tbody>${lines}</tbody></table></div></section>`;
}
