/** Vector operations, with relaxed instructions where the build allows them. */
export class Simd {
  /** a · b + c on float64 lanes. */
  @inline
  static madd(a: v128, b: v128, c: v128): v128 {
    if (ASC_FEATURE_RELAXED_SIMD) return f64x2.relaxed_madd(a, b, c);
    return f64x2.add(f64x2.mul(a, b), c);
  }

  /** a · b + c on float32 lanes. */
  @inline
  static madd32(a: v128, b: v128, c: v128): v128 {
    if (ASC_FEATURE_RELAXED_SIMD) return f32x4.relaxed_madd(a, b, c);
    return f32x4.add(f32x4.mul(a, b), c);
  }

  /** Adds to each int32 lane the dot of four signed bytes with four in 0–127. */
  @inline
  static dotBytes(signed: v128, small: v128, sums: v128): v128 {
    if (ASC_FEATURE_RELAXED_SIMD) {
      return i32x4.relaxed_dot_i8x16_i7x16_add_s(signed, small, sums);
    }
    const even = i32x4.dot_i16x8_s(
      i16x8.shr_s(i16x8.shl(signed, 8), 8),
      v128.and(small, i16x8.splat(255)),
    );
    const odd = i32x4.dot_i16x8_s(
      i16x8.shr_s(signed, 8),
      i16x8.shr_u(small, 8),
    );
    return i32x4.add(sums, i32x4.add(even, odd));
  }

  /**
   * Whether `dotBytes` is several instructions here, as on x86 without AVX-VNNI.
   * Their 16-bit step shows by saturating. `ones` holds 16-bit ones.
   */
  @inline
  static splitsDots(ones: v128): bool {
    if (!ASC_FEATURE_RELAXED_SIMD) return false;
    const sums = Simd.dotBytes(
      i8x16.splat(-128),
      i16x8.neg(ones),
      i32x4.splat(0),
    );
    return i32x4.extract_lane(sums, 0) == 2 * <i32> i16.MIN_VALUE;
  }

  /**
   * `dotBytes`, by the type that products are first summed in. Where it is split,
   * i16 is faster, as V8 would otherwise make `ones` anew each time.
   */
  @inline
  static dotBytesVia<Step>(
    signed: v128,
    small: v128,
    sums: v128,
    ones: v128,
  ): v128 {
    if (ASC_FEATURE_RELAXED_SIMD && sizeof<Step>() == 2) {
      const pairs = i16x8.relaxed_dot_i8x16_i7x16_s(signed, small);
      return i32x4.add(sums, i32x4.dot_i16x8_s(pairs, ones));
    }
    return Simd.dotBytes(signed, small, sums);
  }

  /** The sum of two float64 lanes. */
  @inline
  static sum(a: v128): f64 {
    return f64x2.extract_lane(a, 0) + f64x2.extract_lane(a, 1);
  }

  /** The sum of four float32 lanes. */
  @inline
  static sum32(a: v128): f32 {
    const halves = f32x4.add(a, i32x4.shuffle(a, a, 2, 3, 0, 1));
    return f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1);
  }

  /** The sum of four int32 lanes. */
  @inline
  static sumInts(a: v128): i32 {
    const halves = i32x4.add(a, i32x4.shuffle(a, a, 2, 3, 0, 1));
    return i32x4.extract_lane(halves, 0) + i32x4.extract_lane(halves, 1);
  }

  /** The least of four int32 lanes, in every lane. */
  @inline
  static leastInt(a: v128): v128 {
    const halves = i32x4.min_s(a, i32x4.shuffle(a, a, 2, 3, 0, 1));
    return i32x4.min_s(halves, i32x4.shuffle(halves, halves, 1, 0, 3, 2));
  }
}

/** `min` and `max` on floats pay for NaN and signed zero; these do not. */
export class Scalar {
  @inline
  static min(a: f64, b: f64): f64 {
    return f64x2.extract_lane(f64x2.pmin(f64x2.splat(a), f64x2.splat(b)), 0);
  }

  @inline
  static max(a: f64, b: f64): f64 {
    return f64x2.extract_lane(f64x2.pmax(f64x2.splat(a), f64x2.splat(b)), 0);
  }
}
