import { resolveOptions } from "../../src/api/options/fit_options.ts";
import { toChunkSource } from "../../src/formats/source.ts";
import { renderReport } from "../../src/report/report.ts";
import { fitChunksWithSample } from "../../src/run/fit_chunks.ts";
import { QUIET } from "../support/points.ts";

export async function report(rows, options) {
  const settings = { effort: "fast", workers: 0, ...QUIET, ...options };
  const { model, sample } = await fitChunksWithSample(
    toChunkSource(rows),
    resolveOptions(settings),
  );
  return { model, sample, html: await renderReport(model, sample) };
}

/** Rows of values as objects with these names. */
export const named = (rows, names) =>
  rows.map((row) => Object.fromEntries(names.map((name, i) => [name, row[i]])));
