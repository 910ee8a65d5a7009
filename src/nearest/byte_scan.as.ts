import { F32s, F64s, I32s, Span, U8s } from "../kernels/lib/arrays.as.ts";
import { Points } from "../kernels/lib/points.as.ts";
import { Scalar, Simd } from "../kernels/lib/simd.as.ts";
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

  /** Turns the dots of one query with eight targets into keys. */
  @inline
  static store(keys: F32s, tags: I32s, base: i32, low: v128, high: v128): void {
    const bases = i32x4.splat(base);
    const a = i32x4.sub(i32x4.add(tags.vector(0), bases), i32x4.shl(low, 2));
    const b = i32x4.sub(i32x4.add(tags.vector(4), bases), i32x4.shl(high, 2));
    keys.setVector(0, f32x4.convert_i32x4_s(a));
    keys.setVector(4, f32x4.convert_i32x4_s(b));
  }
}

/** Rounds a query to `codes`, and returns the length of the rounding error. */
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
      codes.address(i),
      i8x16.narrow_i16x8_s(shorts, shorts),
      0,
    );
  }
  let error = Simd.sum(f64x2.add(a, b));
  for (; i < dims; i++) {
    const exact = (<f64> x[i] - origin[i]) * perUnit;
    const whole = Scalar.max(-127, Scalar.min(127, nearest(exact)));
    codes[i] = <u8> <i32> whole;
    error += (exact - whole) * (exact - whole);
  }
  for (; i < index.paddedDims; i++) codes[i] = 0;
  return sqrt(error);
}

/** |q|² + 256 Σq. */
function queryTerm(codes: U8s, length: i32): i32 {
  let sums = i32x4.splat(0);
  for (let i = 0; i < length; i += 8) {
    const q = v128.load8x8_s(codes.address(i));
    sums = i32x4.add(
      sums,
      i32x4.dot_i16x8_s(q, i16x8.add(q, i16x8.splat(256))),
    );
  }
  return Simd.sumInts(sums);
}

function multiply(index: Index, lane: i32): void {
  const length = index.paddedDims,
    width = index.width,
    codes = index.codes(lane);
  const term0 = queryTerm(codes, length);
  const term1 = queryTerm(codes.from(length), length);
  const term2 = queryTerm(codes.from(2 * length), length);
  const term3 = queryTerm(codes.from(3 * length), length);
  const quads = length / 4;
  const row0 = changetype<I32s>(codes), row1 = row0.from(quads);
  const row2 = row1.from(quads), row3 = row2.from(quads);
  let column = changetype<U8s>(index.panel);
  for (let target = 0; target < width; target += 8) {
    let a0 = i32x4.splat(0), a1 = a0, a2 = a0, a3 = a0;
    let b0 = a0, b1 = a0, b2 = a0, b3 = a0;
    for (let quad = 0; quad < quads; quad++) {
      const low = column.vector(0), high = column.vector(16);
      const x0 = row0.splat(quad);
      a0 = Simd.dotBytes(x0, low, a0);
      b0 = Simd.dotBytes(x0, high, b0);
      const x1 = row1.splat(quad);
      a1 = Simd.dotBytes(x1, low, a1);
      b1 = Simd.dotBytes(x1, high, b1);
      const x2 = row2.splat(quad);
      a2 = Simd.dotBytes(x2, low, a2);
      b2 = Simd.dotBytes(x2, high, b2);
      const x3 = row3.splat(quad);
      a3 = Simd.dotBytes(x3, low, a3);
      b3 = Simd.dotBytes(x3, high, b3);
      column = column.from(32);
    }
    const keys = index.keys(lane, 0).from(target);
    const tags = index.tags.from(target);
    Bytes.store(keys, tags, term0, a0, b0);
    Bytes.store(keys.from(width), tags, term1, a1, b1);
    Bytes.store(keys.from(2 * width), tags, term2, a2, b2);
    Bytes.store(keys.from(3 * width), tags, term3, a3, b3);
  }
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
    const codes = index.codes(lane).from(row * index.paddedDims);
    const error = queries.isNarrow
      ? encode<f32>(index, queries.row<f32>(first + row), codes)
      : encode<f64>(index, queries.row<f64>(first + row), codes);
    index.errors(lane)[row] = error + targetError;
  }
  multiply(index, lane);
  for (let row = 0; row < SCAN_ROWS; row++) {
    index.keys(lane, row).from(count).fill(Infinity, index.width - count);
  }
}
