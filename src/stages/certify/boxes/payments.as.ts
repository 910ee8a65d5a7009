import { F64s, I32s } from "../../../compute/kernels/lib/arrays.as.ts";
import { Simd } from "../../../compute/kernels/lib/simd.as.ts";
import { RowTree } from "./row_tree.as.ts";

class Leaf {
  /**
   * Visits a leaf's rows, eight at a time. Each offers the ball at least
   * max(0, α + r² − |x − m|²), with a slope in α from 0 to 1. With `covers` the
   * slopes times `share` are added there; without, the offers are added to `out`.
   */
  @inline
  static visit(
    tree: RowTree,
    ball: F64s,
    start: i32,
    end: i32,
    out: F64s,
    covers: bool,
    share: v128,
  ): void {
    const dims = tree.dims, count = tree.count, values = tree.values;
    const radius = ball.splat(dims), zero = f64x2.splat(0);
    const one = f64x2.splat(1);
    let paid = zero, mass = zero;
    for (let j = start; j < end; j += 8) {
      let a = zero, b = zero, c = zero, d = zero, column = values.from(j);
      for (let axis = 0; axis < dims; axis++, column = column.from(count)) {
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
      const alphas = tree.alphas.from(j), slopes = tree.slopes.from(j);
      a = f64x2.pmax(f64x2.sub(f64x2.add(alphas.vector(0), radius), a), zero);
      b = f64x2.pmax(f64x2.sub(f64x2.add(alphas.vector(2), radius), b), zero);
      c = f64x2.pmax(f64x2.sub(f64x2.add(alphas.vector(4), radius), c), zero);
      d = f64x2.pmax(f64x2.sub(f64x2.add(alphas.vector(6), radius), d), zero);
      if (!v128.any_true(v128.or(v128.or(a, b), v128.or(c, d)))) continue;
      const p = f64x2.pmin(f64x2.mul(a, slopes.vector(0)), one);
      const q = f64x2.pmin(f64x2.mul(b, slopes.vector(2)), one);
      const r = f64x2.pmin(f64x2.mul(c, slopes.vector(4)), one);
      const s = f64x2.pmin(f64x2.mul(d, slopes.vector(6)), one);
      if (covers) {
        const sums = out.from(j);
        sums.setVector(0, Simd.madd(p, share, sums.vector(0)));
        sums.setVector(2, Simd.madd(q, share, sums.vector(2)));
        sums.setVector(4, Simd.madd(r, share, sums.vector(4)));
        sums.setVector(6, Simd.madd(s, share, sums.vector(6)));
        continue;
      }
      const weights = tree.weights.from(j), softness = tree.softness.from(j);
      a = f64x2.sub(a, f64x2.mul(p, softness.vector(0)));
      b = f64x2.sub(b, f64x2.mul(q, softness.vector(2)));
      c = f64x2.sub(c, f64x2.mul(r, softness.vector(4)));
      d = f64x2.sub(d, f64x2.mul(s, softness.vector(6)));
      const e = f64x2.mul(p, weights.vector(0));
      const f = f64x2.mul(q, weights.vector(2));
      const g = f64x2.mul(r, weights.vector(4));
      const h = f64x2.mul(s, weights.vector(6));
      const early = Simd.madd(e, a, f64x2.mul(f, b));
      const late = Simd.madd(g, c, f64x2.mul(h, d));
      paid = f64x2.add(paid, f64x2.add(early, late));
      mass = f64x2.add(mass, f64x2.add(f64x2.add(e, f), f64x2.add(g, h)));
    }
    if (covers) return;
    out[0] += Simd.sum(paid);
    out[1] += Simd.sum(mass);
    out[2] += end - start;
  }
}

function pay(
  tree: RowTree,
  ball: F64s,
  node: i32,
  start: i32,
  end: i32,
  out: F64s,
): void {
  if (end - start <= tree.leafRows) {
    Leaf.visit(tree, ball, start, end, out, false, f64x2.splat(0));
    return;
  }
  const middle = tree.middle(start, end), left = 2 * node, right = left + 1;
  if (tree.reaches(left, ball)) pay(tree, ball, left, start, middle, out);
  if (tree.reaches(right, ball)) pay(tree, ball, right, middle, end, out);
}

/** Writes three values per ball: its payment, the payers' weight, the rows seen. */
export function payBalls(
  from: i32,
  to: i32,
  _lane: i32,
  tree: RowTree,
  balls: F64s,
  results: F64s,
): void {
  results.from(3 * from).fill(0, 3 * (to - from));
  for (let i = from; i < to; i++) {
    const ball = balls.from(i * (tree.dims + 1));
    pay(tree, ball, 1, 0, tree.count, results.from(3 * i));
  }
}

/** Balls that are open in part, and how much of them each row pays into. */
@unmanaged
export class Opening {
  tree: RowTree;
  balls: F64s;
  /** The open balls' numbers, and their shares. */
  ids: I32s;
  shares: F64s;
  /** Per row: the sum of the shares it pays into. */
  covers: F64s;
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
  Leaf.visit(tree, ball, start, end, open.covers, true, open.shares.splat(at));
}

/** Fills `covers`. Item i is the i-th subtree at `depth`. */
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
    const node = (1 << depth) + item;
    for (let at = 0; at < count; at++) cover(open, at, node, start, end);
  }
}
