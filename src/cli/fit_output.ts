// What `fit` prints: the centers as data, and a summary for people.

import { listNames, quote } from "../input/messages.ts";
import type { Model } from "../model.ts";
import { centersToTable } from "../output/centers_table.ts";
import { centersToCsv, modelToJson } from "../output/centers_text.ts";
import { printable } from "../output/safe_text.ts";
import type { Destination } from "./destination.ts";
import { counted, terminalWidth } from "./status.ts";
import type { Pieces } from "./write_output.ts";

const COST_DIGITS = 7;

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
      const isStream = path === null || /\.arrows$/i.test(path);
      return [centersToIpc(model, isStream ? "stream" : "file")];
    }
  }
}

/** Which columns were used, and how the run came out. */
export function summarizeModel(model: Model): string[] {
  const { weightColumn, ignoredColumns, costIsExact, seconds } = model;
  const lines = [`Features: ${listNames(model.columns)}`];
  if (weightColumn !== null) lines.push(`Weight: ${quote(weightColumn)}`);
  if (ignoredColumns.length > 0) {
    lines.push(`Not used: ${listNames(ignoredColumns)}`);
  }
  const cost = Number(model.cost.toPrecision(COST_DIGITS));
  lines.push(
    `${counted(model.rows, "row")} in ` +
      `${counted(model.centers.length, "cluster")}, ` +
      `cost ${costIsExact ? "" : "at most "}` +
      `${cost >= 10 ** COST_DIGITS ? cost.toExponential() : cost}, ` +
      `${seconds.total.toFixed(2)} s`,
  );
  return lines;
}
