import { F64s, I32s } from "../kernels/lib/arrays.as.ts";
import { Points } from "../kernels/lib/points.as.ts";
import { Vectors } from "../kernels/lib/vectors.as.ts";
import { Groups } from "./groups.as.ts";

function accumulate<T>(
  points: Points,
  groups: Groups,
  labels: I32s,
  out: Points,
  anchors: F64s,
  scatters: F64s,
): void {
  const dims = points.dims, count = points.count, weights = out.weights;
  const means = out.row<f64>(0);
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
  for (let group = 0; group < groups.count; group++) {
    for (let at = group * dims; at < (group + 1) * dims; at++) {
      means[at] = anchors[at] + means[at] / weights[group];
    }
  }
  for (let i = 0; i < count; i++) {
    scatters[labels[i]] += points.weight(i) *
      Vectors.distance<T>(points.row<T>(i), means.from(labels[i] * dims), dims);
  }
}

/**
 * As `averageGroups`, for groups that hold every point and of which none is empty.
 * It reads the points in order, since fetching short rows by group misses the
 * cache on each. `labels` and `anchors` are scratch.
 */
export function averageInOrder(
  points: Points,
  groups: Groups,
  out: Points,
  scatters: F64s,
  labels: I32s,
  anchors: F64s,
): void {
  const dims = points.dims, order = groups.order;
  for (let group = 0; group < groups.count; group++) {
    const start = groups.starts[group], end = groups.ends[group];
    for (let at = start; at < end; at++) labels[order[at]] = group;
    points.read(order[start], anchors.from(group * dims));
  }
  out.row<f64>(0).fill(0, groups.count * dims);
  out.weights.fill(0, groups.count);
  scatters.fill(0, groups.count);
  if (points.isNarrow) {
    accumulate<f32>(points, groups, labels, out, anchors, scatters);
  } else accumulate<f64>(points, groups, labels, out, anchors, scatters);
}
