import { F32s, F64s, I32s, Span, U8s } from "../kernels/lib/arrays.as.ts";
import { Points } from "../kernels/lib/points.as.ts";
import { Simd } from "../kernels/lib/simd.as.ts";

// A point's code is its offset from a common origin, in units, rounded to a byte
// per coordinate. Each point has a step of its own, so a far one costs the others
// no precision.

/** The float32 facts of one code, in this order. */
export const STEP = 0;
export const SQUARES = 1;
/** No less than the distance from the code to its point. */
export const ERROR = 2;
/** A query's sum of bytes times `TARGET_BIAS`; a target's weight. */
export const EXTRA = 3;
export const FACTS = 4;

/** The dot instruction wants one side in 0…127, so targets get 7 bits. */
const TARGET_LEVELS = 63;
/** Queries of so few levels are packed two to a byte. */
const PACKED_LEVELS = 7;
const TARGET_BIAS = 64;
/** Adding this to a float32 leaves the nearest integer in its low bits. */
const ROUNDER: f32 = 12582912;
/** Squares of offsets beyond these would leave the range of float32. */
const LEAST_OFFSET: f32 = 1e-12;
const MOST_OFFSET: f32 = 1e12;
/** Float32 rounding moves a key's root by less than this share of the lengths. */
const KEY_ROUNDING: f32 = 1e-3;

/** Weighted points as bytes. */
@unmanaged
export class Codes {
  bytes: U8s;
  facts: F32s;
  /** Positive weights, or null if every weight is 1. */
  weights: F64s;
  count: i32;
  /** The dimensions, padded with zeros to a multiple of 16. */
  stride: i32;
  /** The steps on either side of 0: 127 or 7 for queries, and 63 for targets. */
  levels: i32;

  @inline
  get isPacked(): bool {
    return this.levels == PACKED_LEVELS;
  }

  @inline
  get bytesPerCode(): i32 {
    return this.stride >> <i32> this.isPacked;
  }

  @inline
  code(index: i32): U8s {
    return this.bytes.from(index * this.bytesPerCode);
  }

  /** A code as one byte per coordinate, in `room` if it must be unpacked. */
  @inline
  open(index: i32, room: U8s): U8s {
    return this.isPacked
      ? unpack(this.code(index), this.stride, room)
      : this.code(index);
  }

  @inline
  factsOf(index: i32): F32s {
    return this.facts.from(FACTS * index);
  }

  @inline
  weight(index: i32): f64 {
    return this.weights.isNull ? 1 : this.weights[index];
  }
}

function unpack(code: U8s, stride: i32, out: U8s): U8s {
  for (let i = 0; i < stride; i += 16) {
    const both = v128.load64_zero(code.address(i >> 1));
    const halves = i8x16.shuffle(
      i8x16.shl(both, 4),
      both,
      0,
      16,
      1,
      17,
      2,
      18,
      3,
      19,
      4,
      20,
      5,
      21,
      6,
      22,
      7,
      23,
    );
    out.setVector(i, i8x16.shr_s(halves, 4));
  }
  return out;
}

/** Where codes are measured from, and the length that 1 stands for. */
@unmanaged
export class CodeGrid {
  origin: F64s;
  unit: f64;
}

function writeOffsets<T>(
  x: Span<T>,
  dims: i32,
  grid: CodeGrid,
  out: F32s,
): void {
  const origin = grid.origin, perUnit = 1 / grid.unit;
  const scale = f64x2.splat(perUnit);
  let i = 0;
  for (; i + 4 <= dims; i += 4) {
    const p = f64x2.mul(f64x2.sub(x.pair(i), origin.vector(i)), scale);
    const q = f64x2.mul(f64x2.sub(x.pair(i + 2), origin.vector(i + 2)), scale);
    out.setVector(
      i,
      i64x2.shuffle(
        f32x4.demote_f64x2_zero(p),
        f32x4.demote_f64x2_zero(q),
        0,
        2,
      ),
    );
  }
  for (; i < dims; i++) out[i] = <f32> ((<f64> x[i] - origin[i]) * perUnit);
  for (; i & 15; i++) out[i] = 0;
}

/** Writes a point's offsets in units, padded as a code is. */
export function readOffsets(
  points: Points,
  row: i32,
  grid: CodeGrid,
  out: F32s,
): void {
  if (points.isNarrow) {
    writeOffsets<f32>(points.row<f32>(row), points.dims, grid, out);
  } else writeOffsets<f64>(points.row<f64>(row), points.dims, grid, out);
}

function largestOffset(offsets: F32s, stride: i32): f32 {
  let a = f32x4.splat(LEAST_OFFSET), b = a;
  for (let i = 0; i < stride; i += 8) {
    a = f32x4.pmax(a, f32x4.abs(offsets.vector(i)));
    b = f32x4.pmax(b, f32x4.abs(offsets.vector(i + 4)));
  }
  a = f32x4.pmax(a, b);
  a = f32x4.pmax(a, i32x4.shuffle(a, a, 2, 3, 0, 1));
  return max(f32x4.extract_lane(a, 0), f32x4.extract_lane(a, 1));
}

/** Rounds offsets to the code at `index`. One that is too far has an infinite error. */
export function encode(
  offsets: F32s,
  codes: Codes,
  index: i32,
): void {
  const isTarget = codes.levels == TARGET_LEVELS, isPacked = codes.isPacked;
  const stride = codes.stride, code = codes.code(index);
  const largest = largestOffset(offsets, stride);
  if (largest > MOST_OFFSET) offsets.fill(0, stride);
  const step = min(largest, MOST_OFFSET) /
    <f32> codes.levels;
  const perStep = f32x4.splat(1 / step), rounder = f32x4.splat(ROUNDER);
  const bias = i8x16.splat(<i8> (isTarget ? TARGET_BIAS : 0));
  let a = f32x4.splat(0), b = a, squares = i32x4.splat(0), sums = squares;
  for (let i = 0; i < stride; i += 8) {
    const p = f32x4.mul(offsets.vector(i), perStep);
    const q = f32x4.mul(offsets.vector(i + 4), perStep);
    const roundP = f32x4.add(p, rounder), roundQ = f32x4.add(q, rounder);
    const errorP = f32x4.sub(p, f32x4.sub(roundP, rounder));
    const errorQ = f32x4.sub(q, f32x4.sub(roundQ, rounder));
    a = Simd.madd32(errorP, errorP, a);
    b = Simd.madd32(errorQ, errorQ, b);
    const shorts = i16x8.narrow_i32x4_s(
      i32x4.sub(roundP, rounder),
      i32x4.sub(roundQ, rounder),
    );
    squares = i32x4.add(squares, i32x4.dot_i16x8_s(shorts, shorts));
    sums = i32x4.add(sums, i32x4.extadd_pairwise_i16x8_s(shorts));
    const bytes = i8x16.add(i8x16.narrow_i16x8_s(shorts, shorts), bias);
    if (isPacked) {
      const low = v128.and(bytes, i8x16.splat(15));
      const pairs = v128.and(
        v128.or(low, i16x8.shr_u(low, 4)),
        i16x8.splat(255),
      );
      v128.store32_lane(
        code.address(i >> 1),
        i8x16.narrow_i16x8_u(pairs, pairs),
        0,
      );
    } else v128.store64_lane(code.address(i), bytes, 0);
  }
  const facts = codes.factsOf(index), length = <f32> Simd.sumInts(squares);
  facts[STEP] = step;
  facts[SQUARES] = length * step * step;
  facts[ERROR] = largest > MOST_OFFSET
    ? Infinity
    : step * (sqrt(Simd.sum32(f32x4.add(a, b))) + KEY_ROUNDING * sqrt(length)) +
      LEAST_OFFSET;
  facts[EXTRA] = isTarget
    ? <f32> codes.weight(index)
    : <f32> (TARGET_BIAS * Simd.sumInts(sums));
}

/** Encodes the points `[from, to)`. `scratch` holds one code's offsets a lane. */
export function encodePoints(
  from: i32,
  to: i32,
  lane: i32,
  points: Points,
  grid: CodeGrid,
  codes: Codes,
  scratch: F32s,
): void {
  const offsets = scratch.from(lane * codes.stride);
  for (let row = from; row < to; row++) {
    readOffsets(points, row, grid, offsets);
    encode(offsets, codes, row);
  }
}

/** Writes the offsets that a query's code stands for. */
export function decode(codes: Codes, index: i32, out: F32s): void {
  // Unpacked into the last quarter, whose bytes are read before they are overwritten.
  const code = codes.open(index, changetype<U8s>(out).from(3 * codes.stride));
  const step = codes.factsOf(index).splat(STEP);
  for (let i = 0, stride = codes.stride; i < stride; i += 8) {
    const shorts = v128.load8x8_s(code.address(i));
    out.setVectors(
      i,
      f32x4.mul(f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_s(shorts)), step),
      f32x4.mul(f32x4.convert_i32x4_s(i32x4.extend_high_i16x8_s(shorts)), step),
    );
  }
}

/** Decodes the queries `[from, to)` to rows of `stride` values. */
export function decodePoints(
  from: i32,
  to: i32,
  _lane: i32,
  codes: Codes,
  out: F32s,
): void {
  for (let row = from; row < to; row++) {
    decode(codes, row, out.from(row * codes.stride));
  }
}

/** Copies the chosen codes to `out` with their weights. */
export function pickCodes(
  from: i32,
  to: i32,
  _lane: i32,
  codes: Codes,
  chosen: I32s,
  out: Codes,
): void {
  for (let i = from; i < to; i++) {
    out.code(i).copyFrom(codes.code(chosen[i]), codes.bytesPerCode);
    out.factsOf(i).setVector(0, codes.factsOf(chosen[i]).vector(0));
    out.weights[i] = codes.weight(chosen[i]);
  }
}
