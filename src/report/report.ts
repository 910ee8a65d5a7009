// One offline page on a fit. Import it on demand: it loads a plotting library.

import { counted, showCount } from "../base/text/counts.ts";
import { describeGap } from "../base/text/gap.ts";
import { listNames, quote } from "../base/text/messages.ts";
import type { Sample } from "../base/types/chunk.ts";
import type { Model } from "../base/types/model.ts";
import { categorySection } from "./category_section.ts";
import { certificateSection } from "./certificate_section.ts";
import { choiceSection } from "./choice_section.ts";
import { chooseColors } from "./colors.ts";
import { mapSection } from "./map_section.ts";
import { type Markup, markup, note } from "./markup.ts";
import { portraitSection } from "./portrait_section.ts";
import { profileSection } from "./profile_section.ts";
import type { Portraits } from "./rows/portraits.ts";
import { toScene } from "./scene.ts";
import { sizesSection } from "./sizes_section.ts";
import { STYLE } from "./style.ts";
import { centersAsSeen, toView } from "./view.ts";
import { describeSpace, showNumber } from "./wording.ts";

/** The page runs no script and loads nothing, and the browser holds it to that. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'";

function overview(model: Model): Markup {
  const { weightColumn, ignoredColumns, warnings } = model;
  const notes = note(
    `Features: ${listNames(model.columns)}.`,
    weightColumn !== null && `Weight: ${quote(weightColumn)}.`,
    ignoredColumns.length > 0 && `Not used: ${listNames(ignoredColumns)}.`,
  );
  const facts = [
    ["Dimensions", showCount(model.centers[0].length)],
    [
      `Cost, ${describeSpace(model)}`,
      `${model.costIsExact ? "" : "at most "}${showNumber(model.cost)}`,
    ],
    ["Certificate", describeGap(model)],
    ["Effort and seed", `${model.effort}, ${model.seed}`],
  ];
  const warned = markup`<section id="warnings"><h2>Warnings</h2><ul>${
    warnings.map((warning) => markup`<li>${warning}</li>`)
  }</ul></section>`;
  return markup`${notes}
<dl>${
    facts.map(([name, value]) =>
      markup`<div><dt>${name}</dt><dd>${value}</dd></div>`
    )
  }</dl>
${warnings.length > 0 ? warned : null}`;
}

function privacyNote(portraits: Portraits | null): Markup | null {
  return note(
    portraits !== null &&
      "This page holds some of the input's rows, with columns that took no " +
        "part. Share it only with those who may see the data.",
  );
}

function otherRowsSection(caveat: string): Markup {
  return markup`<section id="other-rows"><h2>Not the rows of the fit</h2>${caveat}
Any warnings and choice of k below are those of the fit.</section>`;
}

/**
 * The HTML of the report. `sample` is in the model's space, as a fit gives it.
 * A fit of summaries has no rows for `portraits`. A `caveat` says how the rows
 * differ from those of the fit, which alone a certificate is about.
 */
export async function renderReport(
  model: Model,
  sample: Sample,
  portraits: Portraits | null = null,
  caveat: string | null = null,
): Promise<string> {
  const scene = toScene(model, sample), view = toView(scene);
  const colorOf = chooseColors(centersAsSeen(scene, view), scene.shown);
  const title = `${counted(model.rows, "row")} in ` +
    counted(model.centers.length, "cluster");
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>dualmeans: ${title}</title><style>${STYLE}</style></head>
<body><main><h1>${title}</h1>
${privacyNote(portraits)}${caveat && otherRowsSection(caveat)}${overview(model)}
${await mapSection(scene, view, colorOf)}
${sizesSection(scene, colorOf)}
${choiceSection(model)}
${profileSection(scene, colorOf, portraits === null)}
${portraits && portraitSection(model, portraits, colorOf)}
${portraits && categorySection(model, portraits, colorOf)}
${caveat ? null : certificateSection(model)}
</main></body></html>
`.text;
}
