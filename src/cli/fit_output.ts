// What `fit` prints: the centers as data, and a summary for people.

import { showBound, showCost } from "../base/text/costs.ts";
import { counted } from "../base/text/counts.ts";
import { describeGap } from "../base/text/gap.ts";
import { listNames, quote } from "../base/text/messages.ts";
import { printable } from "../base/text/safe_text.ts";
import { suggestedScore } from "../base/text/scores.ts";
import { describeSizes } from "../base/text/sizes.ts";
import { alignRight, formatNumbers, joinColumns } from "../base/text/table.ts";
import type { KScore, Model } from "../base/types/model.ts";
import type { Metric } from "../base/types/space.ts";
import { firstGroupOf, mostClusters } from "../features/groups/group_model.ts";
import { centersToTable } from "../formats/model/centers_table.ts";
import { centersToCsv } from "../formats/model/centers_text.ts";
import { modelPieces } from "../formats/output/encode_model.ts";
import { doubtOfK } from "../report/clear_k.ts";
import { type Destination, writeFormatOf } from "./destination.ts";
import { terminalWidth } from "./status.ts";
import type { Pieces } from "./write_output.ts";

export async function encodeModel(
  model: Model,
  { format, path, isTerminal }: Destination,
): Promise<Pieces> {
  if (format === "table") return [centersToTable(model, terminalWidth())];
  if (format === "csv" && isTerminal) return centersToCsv(model, printable);
  return await modelPieces(model, writeFormatOf(format, path));
}

function scoreTable(scores: readonly KScore[], suggested: number): string[] {
  const lines = joinColumns([
    ["k", ...scores.map(({ k }) => String(k))],
    ["cost at most", ...formatNumbers(scores.map(({ cost }) => cost))],
    ["silhouette", ...scores.map(({ silhouette }) => silhouette.toFixed(3))],
  ].map(alignRight));
  return [
    ...lines.map((line, i) =>
      scores[i - 1]?.k === suggested ? `${line}  <- suggested` : line
    ),
    `Suggested k: ${suggested}`,
  ];
}

const SPACES: Readonly<Record<Metric, string>> = {
  euclidean: "",
  cosine: " (by direction)",
  geo: " (on the globe)",
};

function describeGroups(model: Model): string {
  const { column, groups } = model.by!, most = mostClusters(model);
  const least = groups.reduce((k, it) => Math.min(k, it.clusters), most);
  return `By ${quote(column)}: ${counted(groups.length, "group")} of ` +
    `${least < most ? `${least} to ` : ""}${counted(most, "cluster")}`;
}

/** Which columns were used, and how the run came out. */
export function summarizeModel(model: Model): string[] {
  const { weightColumn, ignoredColumns, costIsExact, kScores } = model;
  const space = firstGroupOf(model).scales
    ? " (standardized)"
    : SPACES[model.metric];
  const lines = [`Features${space}: ${listNames(model.columns)}`];
  if (model.by) lines.push(describeGroups(model));
  if (weightColumn !== null) lines.push(`Weight: ${quote(weightColumn)}`);
  if (ignoredColumns.length > 0) {
    lines.push(`Not used: ${listNames(ignoredColumns)}`);
  }
  if (kScores) lines.push(...scoreTable(kScores, suggestedScore(model)!.k));
  const doubt = doubtOfK(model);
  if (doubt) lines.push(doubt);
  lines.push(
    `${counted(model.rows, "row")} in ` +
      `${counted(model.centers.length, "cluster")}, ` +
      `cost ${costIsExact ? "" : "at most "}${showCost(model.cost)}` +
      `${model.metric === "geo" ? " km²" : ""}, ` +
      `${model.seconds.total.toFixed(2)} s`,
  );
  if (model.sizes) lines.push(describeSizes(model));
  if (model.lowerBound !== null) {
    lines.push(
      `Certified: ${describeGap(model)} ` +
        `(lower bound ${showBound(model.lowerBound)})`,
    );
  }
  return lines;
}
