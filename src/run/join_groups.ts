// Makes one model, and a few warnings, of the fits of all groups.

import { sum } from "../base/sums.ts";
import { counted } from "../base/text/counts.ts";
import type { Feature } from "../base/types/chunk.ts";
import type { Group } from "../base/types/groups.ts";
import type { Model } from "../base/types/model.ts";
import { matchCoordinates } from "../features/encodings/categories.ts";
import { nameGroup } from "../features/groups/group_model.ts";
import type { GroupedRows } from "../features/grouped_rows.ts";
import type { GroupFit } from "./fit_group.ts";
import type { GroupJobs } from "./group_jobs.ts";
import { HELD_LABELS } from "./held_labels.ts";
import type { Run } from "./run.ts";
import type { Settings } from "./settings.ts";
import { joinFacts } from "./solved.ts";

/** A warning without what differs from group to group: its figures and names. */
function kindOf(message: string): string {
  return message.replace(/"(?:[^"\\]|\\.)*"|-?\d[\d.,e+]*|s\b/g, "");
}

/** Gives each kind of warning once, as the first group that met it worded it. */
function warnOfGroups(
  run: Run,
  fits: readonly GroupFit[],
  nameOf: (group: number) => string,
): void {
  const kinds = new Map<string, { message: string; group: number }[]>();
  fits.forEach(({ warnings }, group) => {
    for (const message of warnings) {
      const kind = kindOf(message);
      if (!kinds.has(kind)) kinds.set(kind, []);
      kinds.get(kind)!.push({ message, group });
    }
  });
  for (const alike of kinds.values()) {
    const [{ message, group }] = alike, others = alike.length - 1;
    const more = others > 0 ? `, and alike in ${counted(others, "other")}` : "";
    const isGeneral = others > 0 && alike.length === fits.length &&
      alike.every((it) => it.message === message);
    run.warn(
      `In ${isGeneral ? "every group" : nameOf(group) + more}: ${message}`,
    );
  }
}

/** Gives a fit a coordinate for each category that only other groups have. */
function widen(fit: GroupFit, features: readonly Feature[]): GroupFit {
  if (!features.at(-1)!.categories) return fit;
  const places = matchCoordinates(features, fit.features), { scales } = fit;
  return {
    ...fit,
    centers: fit.centers.map((center) => places.map((at) => center[at] ?? 0)),
    scales: scales && places.map((at) => scales[at] ?? 1),
  };
}

export function joinGroups(
  run: Run,
  settings: Settings,
  held: GroupedRows,
  jobs: GroupJobs,
  found: readonly GroupFit[],
): Model {
  const { features, weightColumn, ignoredColumns, by } = held.wholeLayout;
  const column = by!.name, fits = found.map((fit) => widen(fit, features));
  const empty = held.emptyGroups;
  if (empty.length > 0) {
    run.warn(
      `Left out ${counted(empty.length, "group")} in which no row counts, ` +
        `such as ${nameGroup(column, empty[0])}`,
    );
  }
  warnOfGroups(run, fits, (g) => nameGroup(column, jobs.groups[g].key));
  let end = 0;
  const groups = fits.map((
    { centers: { length }, scales, means },
    g,
  ): Group => ({
    key: jobs.groups[g].key,
    start: (end += length) - length,
    clusters: length,
    ...scales && { scales },
    ...means && { means },
  }));
  const costs = fits.flatMap((fit) => fit.costs);
  const refined = new Set(fits.map((fit) => fit.refinedOn));
  const sizes = fits[0].sizes && {
    ...fits[0].sizes,
    prices: fits.flatMap((fit) => fit.sizes!.prices),
    areExact: fits.every((fit) => fit.sizes!.areExact),
  };
  const model: Model = {
    formatVersion: 2,
    columns: features.map(({ name }) => name),
    features,
    weightColumn,
    ignoredColumns,
    metric: settings.metric ?? "euclidean",
    scales: null,
    ...held.means && { means: held.means.list(), filledRows: 0 },
    by: { column, type: jobs.type, groups },
    centers: fits.flatMap((fit) => fit.centers),
    ...sizes && { sizes },
    counts: fits.flatMap((fit) => fit.counts),
    weights: fits.flatMap((fit) => fit.weights),
    costs,
    rows: held.count,
    ...held.counts.omissions,
    cost: sum(costs),
    // Rows that are held can always be read again.
    costIsExact: true,
    refinedOn: refined.has("reread") ? "reread" : "rows",
    lowerBound: null,
    certificate: null,
    kScores: null,
    seed: settings.seed,
    effort: settings.effort,
    workers: run.crew.workers,
    primalDual: joinFacts(fits.map((fit) => fit.primalDual)),
    warnings: [...run.warnings],
    seconds: run.seconds,
  };
  if (sizes?.areExact) HELD_LABELS.set(model, fits.map((fit) => fit.labels!));
  return model;
}
