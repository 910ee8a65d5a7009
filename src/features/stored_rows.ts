// How the rows of a layout lie in the heap.

import type { FeatureLayout } from "../base/types/chunk.ts";
import type { Scope } from "../compute/memory/scope.ts";
import type { PointFields } from "../compute/points/points.ts";

/** Rows that are encoded on the way in need float64, whatever their columns were. */
export function storedLayout(
  layout: FeatureLayout,
  isEncoded: boolean,
): FeatureLayout {
  return isEncoded ? { ...layout, fitsFloat32: false } : layout;
}

/** The bytes that one row takes in the heap. */
export function rowBytes(layout: FeatureLayout): number {
  return layout.dims * (layout.fitsFloat32 ? 4 : 8) +
    (layout.weightColumn === null ? 0 : 8);
}

/** Room for `count` rows. */
export function allocateRows(
  scope: Scope,
  { dims, fitsFloat32 }: FeatureLayout,
  count: number,
  isWeighted: boolean,
): PointFields {
  return {
    values: fitsFloat32 ? scope.f32(count * dims) : scope.f64(count * dims),
    weights: isWeighted ? scope.f64(count) : 0,
    count,
    dims,
    isNarrow: Number(fitsFloat32),
  };
}
