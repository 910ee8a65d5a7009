// What `fit` prints: the centers as data, and a summary for people.

import { describeGap } from "../certify/describe.ts";
import { listNames, quote } from "../input/messages.ts";
import type { KScore, Model } from "../model.ts";
import { centersToTable } from "../output/centers_table.ts";
import { centersToCsv, modelToJson } from "../output/centers_text.ts";
import { showBound, showCost } from "../output/costs.ts";
import { counted } from "../output/counts.ts";
import { printable } from "../output/safe_text.ts";
import { alignRight, formatNumbers, joinColumns } from "../output/table.ts";
import { type Destination, isArrowStream } from "./destination.ts";
import { terminalWidth } from "./status.ts";
import type { Pieces } from "./write_output.ts";

export async function encodeModel(
  model: Model,
  { format, path, isTerminal }: Destination,
): Promise<Pieces> {
  switch (format) {
    case "table":
      return [centersToTable(model, terminalWidth())];
    case "csv":
      return centersToCsv(model, isTerminal ? printable : undefined);
    case "json":
      return modelToJson(model);
    case "arrow": {
      const { centersToIpc } = await import("../output/centers.ts");
      return [centersToIpc(model, isArrowStream({ path }) ? "stream" : "file")];
    }
  }
}

function scoreTable(scores: readonly KScore[], chosen: number): string[] {
  const lines = joinColumns([
    ["k", ...scores.map(({ k }) => String(k))],
    ["cost at most", ...formatNumbers(scores.map(({ cost }) => cost))],
    ["silhouette", ...scores.map(({ silhouette }) => silhouette.toFixed(3))],
  ].map(alignRight));
  // A model has fewer centers than its k if rows repeat.
  const suggested = scores.find(({ k }) => k >= chosen)?.k ?? chosen;
  return [
    ...lines.map((line, i) =>
      scores[i - 1]?.k === suggested ? `${line}  <- suggested` : line
    ),
    `Suggested k: ${suggested}`,
  ];
}

/** Which columns were used, and how the run came out. */
export function summarizeModel(model: Model): string[] {
  const { weightColumn, ignoredColumns, costIsExact, kScores } = model;
  const space = model.scales
    ? " (standardized)"
    : model.metric === "cosine"
    ? " (by direction)"
    : "";
  const lines = [`Features${space}: ${listNames(model.columns)}`];
  if (weightColumn !== null) lines.push(`Weight: ${quote(weightColumn)}`);
  if (ignoredColumns.length > 0) {
    lines.push(`Not used: ${listNames(ignoredColumns)}`);
  }
  if (kScores) lines.push(...scoreTable(kScores, model.centers.length));
  lines.push(
    `${counted(model.rows, "row")} in ` +
      `${counted(model.centers.length, "cluster")}, ` +
      `cost ${costIsExact ? "" : "at most "}${showCost(model.cost)}, ` +
      `${model.seconds.total.toFixed(2)} s`,
  );
  if (model.lowerBound !== null) {
    lines.push(
      `Certified: ${describeGap(model)} ` +
        `(lower bound ${showBound(model.lowerBound)})`,
    );
  }
  return lines;
}
