// The centers as text for programs, in pieces, since k × dims may be huge.

import { csvText, jsonText } from "../../base/text/safe_text.ts";
import type { Category } from "../../base/types/chunk.ts";
import type { Model } from "../../base/types/model.ts";
import { formatVersionOf } from "../../features/space.ts";
import { centersGrid } from "./centers_grid.ts";
import { withoutWitness } from "./format.ts";

/** A header, and one line per cluster. `show` prepares each name and category. */
export function* centersToCsv(
  model: Model,
  show: (name: string) => string = String,
): Generator<string> {
  const { names, row } = centersGrid(model);
  yield `${names.map((name) => csvText(show(name))).join(",")}\n`;
  const toField = (value: number | Category): number | string =>
    typeof value === "number" ? value : csvText(show(value ?? ""));
  for (const cluster of model.centers.keys()) {
    yield `${row(cluster).map(toField).join()}\n`;
  }
}

/** The saved model as one JSON object. */
export function* modelToJson(model: Model): Generator<string> {
  const { formatVersion: _, columns, centers, ...rest } = withoutWitness(model);
  yield `{"formatVersion":${formatVersionOf(model)},`;
  yield `"columns":${jsonText(columns)},"centers":[`;
  for (const [i, center] of centers.entries()) {
    yield (i > 0 ? "," : "") + JSON.stringify(center);
  }
  yield `],${jsonText(rest).slice(1)}\n`;
}
