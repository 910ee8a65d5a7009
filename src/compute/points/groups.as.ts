import { F64s, I32s } from "../kernels/lib/arrays.as.ts";
import { Points } from "../kernels/lib/points.as.ts";
import { Vectors } from "../kernels/lib/vectors.as.ts";

/** Sets of point numbers; group g is `order[starts[g]..ends[g]]`. */
@unmanaged
export class Groups {
  order: I32s;
  starts: I32s;
  ends: I32s;
  count: i32;
}

/** Fills `groups` with the points of each label, in ascending order. */
export function sortByLabel(labels: I32s, count: i32, groups: Groups): void {
  const order = groups.order, starts = groups.starts, ends = groups.ends;
  ends.fill(0, groups.count);
  for (let i = 0; i < count; i++) ends[labels[i]] += 1;
  for (let group = 0, start = 0; group < groups.count; group++) {
    starts[group] = start;
    start += ends[group];
    ends[group] = starts[group];
  }
  for (let i = 0; i < count; i++) {
    const at = ends[labels[i]];
    order[at] = i;
    ends[labels[i]] = at + 1;
  }
}

function average<T>(points: Points, members: I32s, size: i32, mean: F64s): f64 {
  const dims = points.dims, anchor = points.row<T>(members[0]);
  let weight = 0.0;
  // Summing offsets from a member keeps the digits of data far from the origin.
  mean.fill(0, dims);
  for (let at = 0; at < size; at++) {
    const w = points.weight(members[at]);
    Vectors.addOffset<T, T>(mean, points.row<T>(members[at]), anchor, w, dims);
    weight += w;
  }
  for (let i = 0; i < dims; i++) mean[i] = <f64> anchor[i] + mean[i] / weight;
  return weight;
}

function scatter<T>(points: Points, members: I32s, size: i32, mean: F64s): f64 {
  let total = 0.0;
  for (let at = 0; at < size; at++) {
    total += points.weight(members[at]) *
      Vectors.distance<T>(points.row<T>(members[at]), mean, points.dims);
  }
  return total;
}

/**
 * Writes each group's mean and weight, and its scatter unless `scatters` is
 * null. An empty group gets weight 0 and keeps the mean it had.
 */
export function averageGroups(
  from: i32,
  to: i32,
  _lane: i32,
  points: Points,
  groups: Groups,
  means: F64s,
  weights: F64s,
  scatters: F64s,
): void {
  for (let group = from; group < to; group++) {
    const members = groups.order.from(groups.starts[group]);
    const size = groups.ends[group] - groups.starts[group];
    const mean = means.from(group * points.dims);
    if (size == 0) weights[group] = 0;
    else if (points.isNarrow) {
      weights[group] = average<f32>(points, members, size, mean);
    } else weights[group] = average<f64>(points, members, size, mean);
    if (scatters.isNull) continue;
    scatters[group] = points.isNarrow
      ? scatter<f32>(points, members, size, mean)
      : scatter<f64>(points, members, size, mean);
  }
}

/** Adds to each group's total its members' `values`, or their number if null. */
export function addByGroup(groups: Groups, values: F64s, totals: F64s): void {
  for (let group = 0; group < groups.count; group++) {
    const start = groups.starts[group], end = groups.ends[group];
    let sum = <f64> (end - start);
    if (!values.isNull) {
      sum = 0;
      for (let at = start; at < end; at++) sum += values[groups.order[at]];
    }
    totals[group] += sum;
  }
}
