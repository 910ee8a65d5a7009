// Brings centers that must stay into a run's space, and back into its model.

import { DualmeansError } from "../base/errors.ts";
import { normalize } from "../base/sums.ts";
import { coordinateNames } from "../base/text/center_names.ts";
import { counted } from "../base/text/counts.ts";
import { listNames, option, quote } from "../base/text/messages.ts";
import type {
  ChunkSource,
  Feature,
  FeatureLayout,
} from "../base/types/chunk.ts";
import type { NamedCenters } from "../base/types/fixed.ts";
import type { Model } from "../base/types/model.ts";
import type { Space } from "../base/types/space.ts";
import type { Points } from "../compute/kernels/core.generated.ts";
import type { Heap } from "../compute/memory/heap.ts";
import { copyPoints } from "../compute/points/points.ts";
import { foldName } from "../features/columns/find_columns.ts";
import {
  matchCoordinates,
  shapesOf,
} from "../features/encodings/categories.ts";
import { unscaledCenters } from "../features/encodings/fixed_directions.ts";
import { centersInSpace, encodingsOf } from "../features/space.ts";
import type { Run } from "./run.ts";
import type { Settings } from "./settings.ts";

/** The leading centers of a run. */
export interface Fixed {
  /** As they were given, and as the model will list them. */
  readonly listed: readonly number[][];
  readonly points: Points;
  /** What the model says of them. */
  readonly facts: Pick<Model, "formatVersion"> & { readonly fixed: number };
}

function refuse(fault: string, remedy: string): never {
  throw new DualmeansError("INVALID_OPTION", `${fault}. ${remedy}.`);
}

function checkCount({ centers }: NamedCenters, { k, ks }: Settings): void {
  const least = Math.min(...ks ?? [k]), { length } = centers;
  if (length === 0) {
    refuse(
      `There is no center in ${option("fixed")}`,
      "Give it at least one, or leave it out",
    );
  }
  if (length <= least) return;
  refuse(
    `There are ${counted(length, "fixed center")}, and k is only ${least}`,
    `As k counts them too, set it to ${length} plus the number of new centers`,
  );
}

function checkPlaces({ centers }: NamedCenters, space: Space): void {
  const ranges = encodingsOf(space).flatMap(({ ranges = [] }) => ranges);
  centers.forEach((center, c) => {
    const range = ranges.find(({ limit }, i) => Math.abs(center[i]) > limit);
    const isZero = space.metric === "cosine" &&
      !normalize(Float64Array.from(center), 0, center.length);
    if (!range && !isZero) return;
    const fault = range
      ? `has a ${range.name} beyond ±${range.limit}`
      : "is zero, and so has no direction";
    throw new DualmeansError(
      "INVALID_VALUE",
      `Fixed center ${c} ${fault}. Correct it, or remove it.`,
    );
  });
}

/** The centers with one coordinate for each of the rows' own. */
function alignCenters(
  given: NamedCenters,
  features: readonly Feature[],
): number[][] {
  const [had, has] = [given.features, features].map(shapesOf);
  if (foldName(JSON.stringify(had)) !== foldName(JSON.stringify(has))) {
    refuse(
      `The fixed centers have the columns ${listNames(had)}, and the rows ` +
        `have ${listNames(has)}`,
      `Choose the same with ${option("columns")}`,
    );
  }
  const lost = matchCoordinates(given.features, features)
    .findIndex((at, i) => at < 0 && given.centers.some((it) => it[i] !== 0));
  if (lost >= 0) {
    const name = quote(coordinateNames(given.features)[lost]);
    refuse(
      `A fixed center has the category ${name}, which no row has`,
      `Correct it, or leave its column out of ${option("categorical")}`,
    );
  }
  const places = matchCoordinates(features, given.features);
  return given.centers.map((center) => places.map((at) => center[at] ?? 0));
}

/** The same source, which reads the fixed centers with its first rows, to fail early. */
export function checkingFixed(
  source: ChunkSource,
  settings: Settings,
): ChunkSource {
  const { fixedSource, metric = "euclidean" } = settings;
  if (!fixedSource) return source;
  return {
    canReopen: source.canReopen,
    async *open(request) {
      let centers: NamedCenters | undefined;
      for await (const chunk of source.open(request)) {
        if (!centers) {
          centers = await fixedSource(chunk.layout, request);
          checkCount(centers, settings);
          checkPlaces(centers, { metric, scales: null });
        }
        yield chunk;
      }
    },
  };
}

/** The fixed centers in the final space, if there are any. */
export async function placeFixed(
  run: Run,
  { layout, space, settings }: {
    layout: FeatureLayout;
    space: Space;
    settings: Settings;
  },
): Promise<Fixed | undefined> {
  const given = await settings.fixedSource?.(layout, run.readRequest(settings));
  if (!given) return undefined;
  // Summaries tell their metric only once they are read.
  checkPlaces(given, space);
  const listed = alignCenters(given, layout.features);
  const fixed = listed.length, withFixed = { ...space, fixed };
  const values = centersInSpace(listed, withFixed);
  const needsScaling = unscaledCenters(withFixed, listed).length > 0;
  return {
    listed,
    points: copyPoints(run.crew.local.scope(), values, layout.dims),
    facts: { fixed, ...needsScaling && { formatVersion: 2 } },
  };
}

/** Puts the fixed centers back, in the heap and in the list that was published. */
export function restoreFixed(
  heap: Heap,
  { listed, points }: Fixed,
  centers: Points,
  published: number[][],
): void {
  heap.copy(centers.values, points.values, 8 * points.count * points.dims);
  listed.forEach((center, c) => published[c] = center);
}
