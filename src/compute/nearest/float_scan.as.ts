import { F32s } from "../kernels/lib/arrays.as.ts";
import { Points } from "../kernels/lib/points.as.ts";
import { Scalar, Simd } from "../kernels/lib/simd.as.ts";
import { Index, SCAN_ROWS } from "./index.as.ts";

// Queries and targets are taken as float32 offsets from the grid's origin, in
// units. Rounding them, and each step of the sum, moves a distance by at most
// 2⁻²⁴ of the two offsets' lengths together.

const ROUNDING = 1 / 16_777_216.0;
/** Its square overflows too, but unlike infinity it can be taken from the padding. */
const FARTHEST = 1e30;

/** By how many units a key's distance may be off, for a query this far out. */
export function floatError(index: Index, length: f64): f64 {
  const dims = index.targets.dims;
  return <f64> (dims + 8) * ROUNDING * (length + index.frame[dims]);
}

/** Lays the targets out as `[width / 8, dims, 8]`; the padding is infinitely far. */
export function layOutFloats(index: Index): void {
  const targets = index.targets, dims = targets.dims, origin = index.frame;
  const panel = changetype<F32s>(index.panel), perUnit = 1 / index.unit;
  let longest = 0.0;
  panel.fill(Infinity, index.width * dims);
  for (let target = 0; target < targets.count; target++) {
    const column = panel.from((target & ~7) * dims + (target & 7));
    let squares = 0.0;
    for (let i = 0; i < dims; i++) {
      const offset = (targets.row<f64>(target)[i] - origin[i]) * perUnit;
      column[8 * i] = <f32> offset;
      squares += offset * offset;
    }
    longest = max(longest, squares);
  }
  origin[dims] = sqrt(longest);
}

class Floats {
  /** Writes a query's offsets to every fourth place, and returns their length. */
  @inline
  static encode<T>(index: Index, queries: Points, row: i32, out: F32s): f64 {
    const x = queries.row<T>(row), origin = index.frame;
    const perUnit = 1 / index.unit;
    let squares = 0.0;
    for (let i = 0, dims = queries.dims; i < dims; i++) {
      const offset = (<f64> x[i] - origin[i]) * perUnit;
      out[SCAN_ROWS * i] = <f32> Scalar.min(offset, FARTHEST);
      squares += offset * offset;
    }
    return sqrt(squares);
  }

  @inline
  static addSquare(x: v128, y: v128, sums: v128): v128 {
    const step = f32x4.sub(x, y);
    return Simd.madd32(step, step, sums);
  }
}

/** Four queries by eight targets, unrolled so that the sums stay in registers. */
function subtract(index: Index, lane: i32, offsets: F32s): void {
  const dims = index.targets.dims, width = index.width;
  let column = changetype<F32s>(index.panel), keys = index.keys(lane, 0);
  for (let target = 0; target < width; target += 8) {
    let a0 = f32x4.splat(0), a1 = a0, a2 = a0, a3 = a0;
    let b0 = a0, b1 = a0, b2 = a0, b3 = a0;
    for (let i = 0; i < dims; i++) {
      const low = column.vector(0), high = column.vector(4);
      const xs = offsets.from(SCAN_ROWS * i);
      const x0 = xs.splat(0);
      a0 = Floats.addSquare(x0, low, a0);
      b0 = Floats.addSquare(x0, high, b0);
      const x1 = xs.splat(1);
      a1 = Floats.addSquare(x1, low, a1);
      b1 = Floats.addSquare(x1, high, b1);
      const x2 = xs.splat(2);
      a2 = Floats.addSquare(x2, low, a2);
      b2 = Floats.addSquare(x2, high, b2);
      const x3 = xs.splat(3);
      a3 = Floats.addSquare(x3, low, a3);
      b3 = Floats.addSquare(x3, high, b3);
      column = column.from(8);
    }
    keys.setVectors(0, a0, b0);
    keys.setVectors(width, a1, b1);
    keys.setVectors(2 * width, a2, b2);
    keys.setVectors(3 * width, a3, b3);
    keys = keys.from(8);
  }
}

/** Writes the keys and errors of up to four queries from `first` on. */
export function scanFloats(
  index: Index,
  lane: i32,
  queries: Points,
  first: i32,
  rows: i32,
): void {
  const offsets = changetype<F32s>(index.query(lane));
  for (let row = 0; row < rows; row++) {
    const out = offsets.from(row);
    const length = queries.isNarrow
      ? Floats.encode<f32>(index, queries, first + row, out)
      : Floats.encode<f64>(index, queries, first + row, out);
    index.errors(lane)[row] = floatError(index, length);
  }
  subtract(index, lane, offsets);
}
