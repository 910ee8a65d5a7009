import { F64s, Span, U8s } from "../kernels/lib/arrays.as.ts";
import { Points } from "../kernels/lib/points.as.ts";
import { Scalar, Simd } from "../kernels/lib/simd.as.ts";
import { multiply } from "./byte_product.as.ts";
import { Index, SCAN_ROWS } from "./index.as.ts";

// Queries are rounded to q in −127…127 units from the grid's origin. Targets
// are rounded to 2(u − 64) with u in 0…127, as the dot instruction wants. Then
// |q − 2(u − 64)|² = (|q|² + 256 Σq) + |2(u − 64)|² − 4 q·u, exactly, in int32.

/** Adding this to a float64 leaves the nearest integer in its low 32 bits. */
const ROUNDER = 6755399441055744.0;

/**
 * Writes the middle of the box around the targets and a sample of the queries,
 * and returns half its longest side. `scratch` holds 2 · dims values.
 */
export function frameGrid(
  targets: Points,
  queries: Points,
  middle: F64s,
  scratch: F64s,
): f64 {
  const dims = targets.dims, low = middle, high = scratch;
  const x = scratch.from(dims), samples = min(queries.count, 128);
  low.fill(Infinity, dims);
  high.fill(-Infinity, dims);
  for (let at = -samples; at < targets.count; at++) {
    if (at >= 0) targets.read(at, x);
    else queries.read((at + samples) * (queries.count / samples), x);
    for (let i = 0; i < dims; i++) {
      low[i] = Scalar.min(low[i], x[i]);
      high[i] = Scalar.max(high[i], x[i]);
    }
  }
  let reach = 0.0;
  for (let i = 0; i < dims; i++) {
    reach = max(reach, 0.5 * (high[i] - low[i]));
    middle[i] = 0.5 * (high[i] + low[i]);
  }
  return reach;
}

/** Lays the targets out as `[width / 8, dims / 4, 8, 4]` bytes, on zeroed memory. */
export function layOutBytes(index: Index): void {
  const targets = index.targets, dims = targets.dims, origin = index.frame;
  const panel = changetype<U8s>(index.panel), perUnit = 1 / index.unit;
  let worst = 0.0;
  for (let target = 0; target < targets.count; target++) {
    const x = targets.row<f64>(target);
    const column = panel.from(
      (target & ~7) * index.paddedDims + 4 * (target & 7),
    );
    let length = 0.0, error = 0.0;
    for (let i = 0; i < dims; i++) {
      const exact = (x[i] - origin[i]) * perUnit;
      const half = Scalar.max(-64, Scalar.min(63, nearest(0.5 * exact)));
      column[8 * (i & ~3) + (i & 3)] = <u8> (<i32> half + 64);
      length += 4 * half * half;
      error += (exact - 2 * half) * (exact - 2 * half);
    }
    // Padded dimensions hold q = 0, so they add nothing to any term.
    index.tags[target] = <i32> length;
    worst = max(worst, error);
  }
  origin[dims] = sqrt(worst);
}

class Bytes {
  @inline
  static clamp(exact: v128): v128 {
    return f64x2.pmax(f64x2.pmin(exact, f64x2.splat(127)), f64x2.splat(-127));
  }
}

/**
 * Rounds a query to four of every 16 bytes of `codes`, and returns the length of
 * the rounding error.
 */
function encode<T>(index: Index, x: Span<T>, codes: U8s): f64 {
  const dims = index.targets.dims, origin = index.frame;
  const perUnit = 1 / index.unit;
  const scale = f64x2.splat(perUnit), rounder = f64x2.splat(ROUNDER);
  let a = f64x2.splat(0), b = a;
  let i = 0;
  for (; i + 4 <= dims; i += 4) {
    const p = f64x2.mul(f64x2.sub(x.pair(i), origin.vector(i)), scale);
    const q = f64x2.mul(f64x2.sub(x.pair(i + 2), origin.vector(i + 2)), scale);
    const roundP = f64x2.add(Bytes.clamp(p), rounder);
    const roundQ = f64x2.add(Bytes.clamp(q), rounder);
    const errorP = f64x2.sub(p, f64x2.sub(roundP, rounder));
    const errorQ = f64x2.sub(q, f64x2.sub(roundQ, rounder));
    a = Simd.madd(errorP, errorP, a);
    b = Simd.madd(errorQ, errorQ, b);
    const whole = i32x4.shuffle(roundP, roundQ, 0, 2, 4, 6);
    const shorts = i16x8.narrow_i32x4_s(whole, whole);
    v128.store32_lane(
      codes.address(4 * i),
      i8x16.narrow_i16x8_s(shorts, shorts),
      0,
    );
  }
  let error = Simd.sum(f64x2.add(a, b));
  for (; i < dims; i++) {
    const exact = (<f64> x[i] - origin[i]) * perUnit;
    const whole = Scalar.max(-127, Scalar.min(127, nearest(exact)));
    codes[4 * (i & ~3) + (i & 3)] = <u8> <i32> whole;
    error += (exact - whole) * (exact - whole);
  }
  for (; i < index.paddedDims; i++) codes[4 * (i & ~3) + (i & 3)] = 0;
  return sqrt(error);
}

/** Rounds a query for the scan's place `slot`, and returns its rounding error. */
export function encodeQuery(
  index: Index,
  lane: i32,
  queries: Points,
  row: i32,
  slot: i32,
): f64 {
  const codes = index.codes(lane).from(4 * slot);
  return queries.isNarrow
    ? encode<f32>(index, queries.row<f32>(row), codes)
    : encode<f64>(index, queries.row<f64>(row), codes);
}

/** Writes the keys and errors of up to four queries from `first` on. */
export function scanBytes(
  index: Index,
  lane: i32,
  queries: Points,
  first: i32,
  rows: i32,
): void {
  const count = index.targets.count, targetError = index.frame[queries.dims];
  for (let row = 0; row < rows; row++) {
    const error = encodeQuery(index, lane, queries, first + row, row);
    index.errors(lane)[row] = error + targetError;
  }
  multiply(index, lane, changetype<U8s>(index.panel), index.tags, count);
  for (let row = 0; row < SCAN_ROWS; row++) {
    index.keys(lane, row).from(count).fill(Infinity, index.width - count);
  }
}
