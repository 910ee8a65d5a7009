// Each center, feature by feature, against the rows as a whole.

import { Plot } from "../base/deps/plot.ts";
import { sum } from "../base/sums.ts";
import { showCategory } from "../base/text/center_names.ts";
import { showCount } from "../base/text/counts.ts";
import { formatNumbers, shorten } from "../base/text/table.ts";
import type { Model } from "../base/types/model.ts";
import {
  type CenterField,
  centerFields,
  commonestOf,
} from "../features/center_values.ts";
import { type ColorOf, swatch } from "./colors.ts";
import { type Markup, markup, note } from "./markup.ts";
import { showPercent } from "./rows/captions.ts";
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

/** The coordinate that a field shows for a center: for categories, the commonest. */
function coordinateOf(center: ArrayLike<number>, field: CenterField): number {
  const { start, categories } = field;
  return start +
    (categories?.indexOf(commonestOf(center, field).category) ?? 0);
}

/**
 * Clusters take turns to pick the field in which they lie farthest from the
 * mean. The fields of most variance would all show the same contrast.
 */
function chooseFields(
  { centers, shown }: Scene,
  fields: readonly CenterField[],
  mean: Float64Array,
): CenterField[] {
  const chosen = new Set<number>();
  while (chosen.size < Math.min(MOST_FEATURES, fields.length)) {
    const center = centers[shown[chosen.size % shown.length]];
    const gaps = fields.map((field, f) => {
      const i = coordinateOf(center, field);
      return chosen.has(f) ? -1 : Math.abs(center[i] - mean[i]);
    });
    chosen.add(gaps.indexOf(gaps.reduce((a, b) => Math.max(a, b))));
  }
  // Categories name a cluster best, so they come before any scrolling.
  return fields.filter((_, f) => chosen.has(f))
    .sort((a, b) => Number(!a.categories) - Number(!b.categories));
}

function textsOf({ model, shown }: Scene, field: CenterField): string[] {
  const centers = shown.map((c) => model.centers[c]);
  if (!field.categories) {
    return formatNumbers(centers.map((it) => it[field.start]));
  }
  return centers.map((center) => {
    const { category, share } = commonestOf(center, field);
    return `${shorten(showCategory(category))} ${showPercent(share)}`;
  });
}

function scalarFields({ features }: Model): CenterField[] {
  const isScalar = features.flatMap(({ width, isVector }) =>
    new Array<boolean>(width).fill(!isVector)
  );
  return centerFields(features).filter(({ start }) => isScalar[start]);
}

function legend(): Markup {
  const steps = [-2, -1, 0, 1, 2].map((z) =>
    markup`<span style="background:${heat.apply(z)}">${
      z > 0 ? "+" : ""
    }${z}</span>`
  );
  return markup`<span class="legend">${steps}</span>`;
}

/** A vector's coordinates mean little, and show only for want of rows. */
export function profileSection(
  scene: Scene,
  colorOf: ColorOf,
  showsVectors: boolean,
): Markup | null {
  const { model, centers, shown } = scene;
  const fields = showsVectors
    ? centerFields(model.features)
    : scalarFields(model);
  if (fields.length === 0) return null;
  const mean = meanOf(centers, model.weights),
    variance = variances(scene, mean);
  const features = chooseFields(scene, fields, mean);
  const isWritten =
    features.filter((it) => !it.categories).length <= MOST_WRITTEN;
  const isWeighted = model.weightColumn !== null;
  // A place's degrees are not the coordinates that were measured.
  const isColored = model.metric !== "geo";
  const columns = features.map((field) => {
    const texts = textsOf(scene, field);
    return shown.map((c, row) => {
      if (!isColored) return markup`<td>${texts[row]}</td>`;
      const i = coordinateOf(centers[c], field);
      const z = (centers[c][i] - mean[i]) / Math.sqrt(variance[i]) || 0;
      const hover = `${shorten(field.name)}: ${texts[row]}`;
      return isWritten || field.categories
        ? markup`<td style="background:${heat.apply(z)}">${texts[row]}</td>`
        : markup`<td class="tile" style="background:${
          heat.apply(z)
        }" title="${hover}"></td>`;
    });
  });
  const heads = features.map(({ name, categories }) =>
    markup`<th class="${
      isWritten || categories ? "name" : "name tile"
    }" title="${name}"><span>${shorten(name)}</span></th>`
  );
  const lines = shown.map((c, row) => {
    const facts = [
      showCount(model.counts[c]),
      ...isWeighted ? [showNumber(model.weights[c])] : [],
      showShare(model.costs[c], model.cost),
    ];
    return markup`<tr><th>${swatch(colorOf(c))}${c}</th>${
      facts.map((fact) => markup`<td>${fact}</td>`)
    }${columns.map((cells) => cells[row])}</tr>\n`;
  });
  const notes = note(
    features.length < fields.length &&
      `Of ${showCount(fields.length)} features, these are ` +
        `${features.length} in which the largest clusters stand out.`,
    shown.length < centers.length
      ? `The ${shown.length} largest clusters are listed.`
      : "The largest cluster comes first.",
    features.some(({ categories }) => categories) &&
      "A categorical feature shows its commonest value, and that value's share.",
    isColored &&
      markup`${
        `Each center's value${
          model.metric === "cosine" ? "" : ", in input units,"
        } is ` +
        `${isWritten ? "written in the table" : "shown on hover"}.`
      } The color is its distance from the mean, in standard deviations: ${legend()}`,
  );
  return markup`<section id="profiles"><h2>Profiles</h2>
${notes}
<div class="scroll" tabindex="0"><table><thead><tr><th>Cluster</th><th>Rows</th>${
    isWeighted ? markup`<th>Weight</th>` : null
  }<th>Cost share</th>${heads}</tr></thead>
<tbody>${lines}</tbody></table></div></section>`;
}
