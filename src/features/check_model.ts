import { DualmeansError } from "../base/errors.ts";
import { MAX_CATEGORIES, MAX_MAGNITUDE } from "../base/limits.ts";
import type { Model } from "../base/types/model.ts";
import type { Space } from "../base/types/space.ts";
import type { Feature } from "../base/types/chunk.ts";
import { numericOf, widthOf } from "./encodings/categories.ts";
import { findGroupingFault } from "./groups/check_groups.ts";
import { groupModel } from "./groups/group_model.ts";
import { isLearnt, isMetric } from "./space.ts";

function isListOf<T>(list: readonly T[], test: (item: T) => boolean): boolean {
  return Array.isArray(list) && list.length > 0 && list.every(test);
}

function hasSoundCategories({ width, categories }: Feature): boolean {
  return isListOf(categories!, (it) => it === null || typeof it === "string") &&
    new Set(categories).size === width && categories!.length === width &&
    width <= MAX_CATEGORIES;
}

/** What is wrong with the categories, means or places of sound features, or null. */
export function findSpaceFault(
  space: Space & Pick<Model, "features">,
): string | null {
  const { features, metric, means } = space, numeric = numericOf(space);
  if (!features.slice(numeric.length).every(hasSoundCategories)) {
    return "its categories do not match its features";
  }
  const dims = widthOf(numeric);
  const hasMeans = Array.isArray(means) && means.length === dims &&
    means.every((x) =>
      typeof x === "number" && Math.abs(x) <= 2 * MAX_MAGNITUDE
    );
  if (means !== undefined && !hasMeans) {
    return `its means are not ${dims} finite numbers`;
  }
  if (metric !== "euclidean" && isLearnt(space)) {
    return `its ${metric} metric allows neither categories nor means`;
  }
  return metric === "geo" && (dims !== 2 || space.scales)
    ? "its features are not a latitude and a longitude"
    : null;
}

function findCentersFault(model: Model): string | null {
  if (typeof model !== "object" || model === null) return "it is not an object";
  const { features, columns, centers, metric, scales } = model;
  const hasFeatures = isListOf(
    features,
    (feature) =>
      typeof feature?.name === "string" && Number.isInteger(feature.width) &&
      feature.width > 0,
  ) && JSON.stringify(columns) === JSON.stringify(features.map(({ name }) =>
        name
      ));
  if (!hasFeatures) {
    return "its features are missing or do not match its columns";
  }
  const dims = widthOf(features);
  const isPoint = (
    point: readonly number[],
    test: (value: number) => boolean,
  ) =>
    isListOf(point, (value) => Number.isFinite(value) && test(value)) &&
    point.length === dims;
  if (
    !isListOf(
      centers,
      (center) => isPoint(center, (x) => Math.abs(x) <= 2 * MAX_MAGNITUDE),
    )
  ) {
    return `its centers are not lists of ${dims} finite numbers`;
  }
  if (!isMetric(metric)) return "its metric is unknown";
  return scales === null || isPoint(scales, (scale) => scale > 0)
    ? findSpaceFault(model)
    : `its scales are not ${dims} positive numbers`;
}

function findGroupFault(model: Model): string | null {
  for (const group of model.by!.groups) {
    const fault = !group.means === !model.means
      ? findCentersFault(groupModel(model, group))
      : "its means are not those of the whole";
    if (fault !== null) return `in one of its groups, ${fault}`;
  }
  return null;
}

function findSizesFault({ sizes, centers }: Model): string | null {
  if (sizes === undefined) return null;
  const isSound = isListOf(sizes?.prices, Number.isFinite) &&
    sizes.prices.length === centers.length;
  return isSound ? null : "its prices are not one finite number per center";
}

/** What keeps a value from being a usable model, or null. */
export function findFault(model: Model): string | null {
  const fault = findCentersFault(model) ?? findSizesFault(model);
  if (fault !== null || model.by === undefined) return fault;
  return findGroupingFault(model) ?? findGroupFault(model);
}

/** Refuses a value that rows could not be measured against. */
export function checkModel(model: Model): void {
  const fault = findFault(model);
  if (fault === null) return;
  throw new DualmeansError(
    "INVALID_MODEL",
    `The model cannot be used because ${fault}. Pass the result of ` +
      "fit() or readModel().",
  );
}
