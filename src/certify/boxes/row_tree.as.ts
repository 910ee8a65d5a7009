import { F64s, I32s } from "../../kernels/lib/arrays.as.ts";
import { Scalar, Simd } from "../../kernels/lib/simd.as.ts";
import { selectSmallest } from "../select.as.ts";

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
  alphas: F64s;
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

class Offers {
  /** α + r² − |x − m|² for the rows j and j + 1. */
  @inline
  static at(tree: RowTree, ball: F64s, j: i32, dims: i32): v128 {
    let apart = f64x2.splat(0);
    for (let axis = 0; axis < dims; axis++) {
      const values = tree.values.vector(axis * tree.count + j);
      const gap = f64x2.sub(values, ball.splat(axis));
      apart = Simd.madd(gap, gap, apart);
    }
    return f64x2.sub(f64x2.add(tree.alphas.vector(j), ball.splat(dims)), apart);
  }
}

/** The payment of a leaf's rows, and the weight of those that pay. */
function payFromLeaf(tree: RowTree, ball: F64s, start: i32, end: i32): v128 {
  const dims = tree.dims, stride = tree.count, zero = f64x2.splat(0);
  const radius = ball.splat(dims);
  let paid = zero, mass = zero;
  for (let j = start; j < end; j += 8) {
    let a = zero, b = zero, c = zero, d = zero;
    let column = tree.values.from(j);
    for (let axis = 0; axis < dims; axis++, column = column.from(stride)) {
      const middle = ball.splat(axis);
      const p = f64x2.sub(column.vector(0), middle);
      const q = f64x2.sub(column.vector(2), middle);
      const r = f64x2.sub(column.vector(4), middle);
      const s = f64x2.sub(column.vector(6), middle);
      a = Simd.madd(p, p, a);
      b = Simd.madd(q, q, b);
      c = Simd.madd(r, r, c);
      d = Simd.madd(s, s, d);
    }
    const alphas = tree.alphas.from(j), weights = tree.weights.from(j);
    a = f64x2.sub(f64x2.add(alphas.vector(0), radius), a);
    b = f64x2.sub(f64x2.add(alphas.vector(2), radius), b);
    c = f64x2.sub(f64x2.add(alphas.vector(4), radius), c);
    d = f64x2.sub(f64x2.add(alphas.vector(6), radius), d);
    const p = v128.and(weights.vector(0), f64x2.gt(a, zero));
    const q = v128.and(weights.vector(2), f64x2.gt(b, zero));
    const r = v128.and(weights.vector(4), f64x2.gt(c, zero));
    const s = v128.and(weights.vector(6), f64x2.gt(d, zero));
    const early = Simd.madd(p, a, f64x2.mul(q, b));
    const late = Simd.madd(r, c, f64x2.mul(s, d));
    paid = f64x2.add(paid, f64x2.add(early, late));
    mass = f64x2.add(mass, f64x2.add(f64x2.add(p, q), f64x2.add(r, s)));
  }
  return f64x2(Simd.sum(paid), Simd.sum(mass));
}

function pay(tree: RowTree, ball: F64s, node: i32, start: i32, end: i32): v128 {
  if (end - start <= tree.leafRows) return payFromLeaf(tree, ball, start, end);
  const middle = tree.middle(start, end), left = 2 * node, right = left + 1;
  let sums = f64x2.splat(0);
  if (tree.reaches(left, ball)) sums = pay(tree, ball, left, start, middle);
  if (!tree.reaches(right, ball)) return sums;
  return f64x2.add(sums, pay(tree, ball, right, middle, end));
}

/** Writes Σ w · max(0, α + r² − |x − m|²) per ball, and the payers' weight. */
export function payBalls(
  from: i32,
  to: i32,
  _lane: i32,
  tree: RowTree,
  balls: F64s,
  payments: F64s,
  masses: F64s,
): void {
  for (let i = from; i < to; i++) {
    const sums = pay(tree, balls.from(i * (tree.dims + 1)), 1, 0, tree.count);
    payments[i] = f64x2.extract_lane(sums, 0);
    masses[i] = f64x2.extract_lane(sums, 1);
  }
}

/** Balls that are open in part, and how much of them each row pays into. */
@unmanaged
export class Opening {
  tree: RowTree;
  balls: F64s;
  masses: F64s;
  /** The open balls' numbers, and their shares. */
  ids: I32s;
  shares: F64s;
  /** Per row: the sum of the shares it pays into, and of share · mass. */
  covers: F64s;
  crowds: F64s;
}

function cover(open: Opening, at: i32, node: i32, start: i32, end: i32): void {
  const tree = open.tree, dims = tree.dims, id = open.ids[at];
  const ball = open.balls.from(id * (dims + 1));
  if (!tree.reaches(node, ball)) return;
  if (end - start > tree.leafRows) {
    const middle = tree.middle(start, end);
    cover(open, at, 2 * node, start, middle);
    cover(open, at, 2 * node + 1, middle, end);
    return;
  }
  const covers = open.covers, crowds = open.crowds;
  const share = open.shares.splat(at), mass = open.masses.splat(id);
  for (let j = start; j < end; j += 2) {
    const pays = f64x2.gt(Offers.at(tree, ball, j, dims), f64x2.splat(0));
    const added = v128.and(share, pays);
    covers.setVector(j, f64x2.add(covers.vector(j), added));
    crowds.setVector(j, Simd.madd(added, mass, crowds.vector(j)));
  }
}

/** Fills `covers` and `crowds`. Item i is the i-th subtree at `depth`. */
export function coverRows(
  from: i32,
  to: i32,
  _lane: i32,
  open: Opening,
  count: i32,
  depth: i32,
): void {
  for (let item = from; item < to; item++) {
    let start = 0, end = open.tree.count;
    for (let level = depth - 1; level >= 0; level--) {
      const middle = open.tree.middle(start, end);
      if (item >> level & 1) start = middle;
      else end = middle;
    }
    open.covers.from(start).fill(0, end - start);
    open.crowds.from(start).fill(0, end - start);
    const node = (1 << depth) + item;
    for (let at = 0; at < count; at++) cover(open, at, node, start, end);
  }
}
