// Sums by label that read the points in order, since fetching short rows group
// by group misses the cache on each.
import { F64s, I32s } from "../kernels/lib/arrays.as.ts";
import { Points } from "../kernels/lib/points.as.ts";
import { Vectors } from "../kernels/lib/vectors.as.ts";
import { Groups } from "./groups.as.ts";

/** Labels each member of a group with the group's number. */
export function labelMembers(groups: Groups, labels: I32s): void {
  const order = groups.order;
  for (let group = 0; group < groups.count; group++) {
    const start = groups.starts[group], end = groups.ends[group];
    for (let at = start; at < end; at++) labels[order[at]] = group;
  }
}

/** Takes each label's first point, or its old mean if it has none. */
function chooseAnchors(
  points: Points,
  labels: I32s,
  out: Points,
  anchors: F64s,
): void {
  const dims = points.dims, isFound = out.weights;
  anchors.copyFrom(out.row<f64>(0), out.count * dims);
  isFound.fill(0, out.count);
  for (let i = 0, left = out.count; left > 0 && i < points.count; i++) {
    if (isFound[labels[i]] > 0) continue;
    isFound[labels[i]] = 1;
    points.read(i, anchors.from(labels[i] * dims));
    left--;
  }
}

function accumulate<T>(
  points: Points,
  labels: I32s,
  out: Points,
  anchors: F64s,
  scatters: F64s,
): void {
  const dims = points.dims, count = points.count, weights = out.weights;
  const means = out.row<f64>(0);
  means.fill(0, out.count * dims);
  weights.fill(0, out.count);
  for (let i = 0; i < count; i++) {
    const at = labels[i] * dims, w = points.weight(i);
    Vectors.addOffset<T, f64>(
      means.from(at),
      points.row<T>(i),
      anchors.from(at),
      w,
      dims,
    );
    weights[labels[i]] += w;
  }
  for (let label = 0; label < out.count; label++) {
    const weight = weights[label] > 0 ? weights[label] : 1;
    for (let at = label * dims; at < (label + 1) * dims; at++) {
      means[at] = anchors[at] + means[at] / weight;
    }
  }
  if (scatters.isNull) return;
  scatters.fill(0, out.count);
  for (let i = 0; i < count; i++) {
    scatters[labels[i]] += points.weight(i) *
      Vectors.distance<T>(points.row<T>(i), means.from(labels[i] * dims), dims);
  }
}

/** As `averageGroups`, for the points of each label. `anchors` is scratch. */
export function averageByLabel(
  points: Points,
  labels: I32s,
  out: Points,
  scatters: F64s,
  anchors: F64s,
): void {
  chooseAnchors(points, labels, out, anchors);
  if (points.isNarrow) accumulate<f32>(points, labels, out, anchors, scatters);
  else accumulate<f64>(points, labels, out, anchors, scatters);
}

/**
 * Adds `values` times `factors` to the total of each point's label. Either may
 * be null, which stands for ones.
 */
export function addByLabel(
  labels: I32s,
  count: i32,
  values: F64s,
  factors: F64s,
  totals: F64s,
): void {
  for (let i = 0; i < count; i++) {
    totals[labels[i]] += (values.isNull ? 1 : values[i]) *
      (factors.isNull ? 1 : factors[i]);
  }
}
