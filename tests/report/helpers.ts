import { resolveOptions } from "../../src/api/options/fit_options.ts";
import { DOMParser } from "../../src/base/deps/linkedom.ts";
import { holdsSummary } from "../../src/formats/arrow/marks.ts";
import { sourceFrames, toChunkSource } from "../../src/formats/source.ts";
import { renderReport } from "../../src/report/report.ts";
import { Portraitist } from "../../src/report/rows/portraits.ts";
import { fitChunksWithSample } from "../../src/run/fit_chunks.ts";
import { labellerOfFit } from "../../src/run/fit_labels.ts";
import { QUIET } from "../support/points.ts";

export const settingsOf = (options) =>
  resolveOptions({ effort: "fast", workers: 0, ...QUIET, ...options });

export async function report(rows, options) {
  const settings = settingsOf(options);
  const { model, sample } = await fitChunksWithSample(
    toChunkSource(rows),
    settings,
  );
  using labeller = labellerOfFit(model, settings);
  const portraitist = new Portraitist(model);
  for await (const frame of sourceFrames(rows, { warn() {} })) {
    if (holdsSummary(frame)) break;
    await portraitist.add(frame, await labeller.label(frame));
  }
  const portraits = portraitist.finish(false);
  const html = await renderReport(model, sample, portraits);
  return { model, sample, portraits, html };
}

/** Rows of values as objects with these names. */
export const named = (rows, names) =>
  rows.map((row) => Object.fromEntries(names.map((name, i) => [name, row[i]])));

export const select = (html, selector) => [
  ...new DOMParser().parseFromString(html, "text/html").querySelectorAll(
    selector,
  ),
];

export const texts = (html, selector) =>
  select(html, selector).map((node) => node.textContent);
