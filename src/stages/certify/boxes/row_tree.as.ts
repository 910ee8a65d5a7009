import { F64s, I32s } from "../../../compute/kernels/lib/arrays.as.ts";
import { Scalar } from "../../../compute/kernels/lib/simd.as.ts";
import { selectSmallest } from "../common/select.as.ts";

/**
 * Rows in the order of a balanced k-d tree. Node 1 is the root, and node n has
 * the children 2n and 2n + 1. Every node spans a multiple of 8 rows.
 */
@unmanaged
export class RowTree {
  /** A multiple of 8; the rows that pad it have weight 0. */
  count: i32;
  dims: i32;
  leafRows: i32;
  /** Column-major. */
  values: F64s;
  weights: F64s;
  /** Per row: α + h, where its payment's kink at α is rounded off over ±h. */
  alphas: F64s;
  /** Per row: h, and 1/(2h). */
  softness: F64s;
  slopes: F64s;
  /** Per node: the lowest and highest coordinate on each axis in turn. */
  extents: F64s;
  /** Per node: the largest α. */
  peaks: F64s;

  @inline
  middle(start: i32, end: i32): i32 {
    return start + ((end - start + 8) >> 4 << 3);
  }

  /** Whether any row of a node may pay a ball: a midpoint, then a squared radius. */
  @inline
  reaches(node: i32, ball: F64s): bool {
    const dims = this.dims, extent = this.extents.from(2 * dims * node);
    let apart = 0.0;
    for (let axis = 0; axis < dims; axis++) {
      const below = extent[2 * axis] - ball[axis];
      const above = ball[axis] - extent[2 * axis + 1];
      const gap = Scalar.max(0, Scalar.max(below, above));
      apart += gap * gap;
    }
    return apart < this.peaks[node] + ball[dims];
  }
}

/** Sorts `order` into the tree's order, for the row-major `rows`. */
export function arrangeRows(
  tree: RowTree,
  node: i32,
  start: i32,
  end: i32,
  rows: F64s,
  order: I32s,
  keys: F64s,
): void {
  const dims = tree.dims, extent = tree.extents.from(2 * dims * node);
  let widest = 0, width = -1.0;
  for (let axis = 0; axis < dims; axis++) {
    let low = Infinity, high = -Infinity;
    for (let j = start; j < end; j++) {
      const value = rows[order[j] * dims + axis];
      tree.values[axis * tree.count + j] = value;
      low = Scalar.min(low, value);
      high = Scalar.max(high, value);
    }
    extent[2 * axis] = low;
    extent[2 * axis + 1] = high;
    if (high - low > width) widest = axis;
    width = Scalar.max(width, high - low);
  }
  if (end - start <= tree.leafRows) return;
  const middle = tree.middle(start, end);
  keys.copyFrom(tree.values.from(widest * tree.count + start), end - start);
  selectSmallest(keys, order.from(start), end - start, middle - start);
  arrangeRows(tree, 2 * node, start, middle, rows, order, keys);
  arrangeRows(tree, 2 * node + 1, middle, end, rows, order, keys);
}

/** Brings the peaks up to date; due whenever an α has changed. */
export function findPeaks(tree: RowTree, node: i32, start: i32, end: i32): f64 {
  let peak = 0.0;
  if (end - start <= tree.leafRows) {
    for (let j = start; j < end; j++) peak = Scalar.max(peak, tree.alphas[j]);
  } else {
    const middle = tree.middle(start, end);
    peak = findPeaks(tree, 2 * node, start, middle);
    peak = Scalar.max(peak, findPeaks(tree, 2 * node + 1, middle, end));
  }
  tree.peaks[node] = peak;
  return peak;
}
