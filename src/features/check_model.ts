import { DualmeansError } from "../base/errors.ts";
import { MAX_MAGNITUDE } from "../base/limits.ts";
import type { Model } from "../base/types/model.ts";
import { isMetric } from "./space.ts";

function isListOf<T>(list: readonly T[], test: (item: T) => boolean): boolean {
  return Array.isArray(list) && list.length > 0 && list.every(test);
}

/** What keeps a value from being a usable model, or null. */
export function findFault(model: Model): string | null {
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
  const dims = features.reduce((sum, { width }) => sum + width, 0);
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
    ? null
    : `its scales are not ${dims} positive numbers`;
}

/** Refuses a value that rows could not be measured against. */
export function checkModel(model: Model): void {
  const fault = findFault(model);
  if (fault === null) return;
  throw new DualmeansError(
    "INVALID_MODEL",
    `Cannot use the model as ${fault}: pass the result of fit() or readModel()`,
  );
}
