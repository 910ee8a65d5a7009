import { F64s, Span } from "./arrays.as.ts";
import { Simd } from "./simd.as.ts";

/**
 * Float64 arithmetic on vectors. `T` is how `x` is stored, f32 or f64; the
 * order of operations is the same for both, and so is the result.
 */
export class Vectors {
  /** The squared distance, from differences, so an offset costs no precision. */
  @inline
  static distance<T>(x: Span<T>, y: F64s, dims: i32): f64 {
    let a = f64x2.splat(0);
    let i = 0;
    if (dims >= 8) {
      let b = a, c = a, d = a;
      for (; i + 8 <= dims; i += 8) {
        const xs = x.from(i), ys = y.from(i);
        const p = f64x2.sub(xs.pair(0), ys.vector(0));
        const q = f64x2.sub(xs.pair(2), ys.vector(2));
        const r = f64x2.sub(xs.pair(4), ys.vector(4));
        const s = f64x2.sub(xs.pair(6), ys.vector(6));
        a = Simd.madd(p, p, a);
        b = Simd.madd(q, q, b);
        c = Simd.madd(r, r, c);
        d = Simd.madd(s, s, d);
      }
      a = f64x2.add(f64x2.add(a, b), f64x2.add(c, d));
    }
    for (; i + 2 <= dims; i += 2) {
      const p = f64x2.sub(x.pair(i), y.vector(i));
      a = Simd.madd(p, p, a);
    }
    let total = Simd.sum(a);
    if (i < dims) {
      const last = <f64> x[i] - y[i];
      total += last * last;
    }
    return total;
  }

  @inline
  static dot(x: F64s, y: F64s, dims: i32): f64 {
    let a = f64x2.splat(0), b = a;
    let i = 0;
    for (; i + 8 <= dims; i += 8) {
      const xs = x.from(i), ys = y.from(i);
      a = Simd.madd(xs.vector(0), ys.vector(0), a);
      b = Simd.madd(xs.vector(2), ys.vector(2), b);
      a = Simd.madd(xs.vector(4), ys.vector(4), a);
      b = Simd.madd(xs.vector(6), ys.vector(6), b);
    }
    for (; i + 2 <= dims; i += 2) a = Simd.madd(x.vector(i), y.vector(i), a);
    const total = Simd.sum(f64x2.add(a, b));
    return i < dims ? total + x[i] * y[i] : total;
  }

  /** (x − origin) · normal. */
  @inline
  static height(x: F64s, origin: F64s, normal: F64s, dims: i32): f64 {
    let a = f64x2.splat(0), b = a;
    let i = 0;
    for (; i + 4 <= dims; i += 4) {
      const xs = x.from(i), os = origin.from(i), ns = normal.from(i);
      a = Simd.madd(f64x2.sub(xs.vector(0), os.vector(0)), ns.vector(0), a);
      b = Simd.madd(f64x2.sub(xs.vector(2), os.vector(2)), ns.vector(2), b);
    }
    if (i + 2 <= dims) {
      const offset = f64x2.sub(x.vector(i), origin.vector(i));
      a = Simd.madd(offset, normal.vector(i), a);
      i += 2;
    }
    const total = Simd.sum(f64x2.add(a, b));
    return i < dims ? total + (x[i] - origin[i]) * normal[i] : total;
  }

  /** Adds `scale · (x − origin)` to `sums`, and returns |x − origin|². */
  @inline
  static addOffset<T, O>(
    sums: F64s,
    x: Span<T>,
    origin: Span<O>,
    scale: f64,
    dims: i32,
  ): f64 {
    const scales = f64x2.splat(scale);
    let a = f64x2.splat(0), b = a;
    let i = 0;
    for (; i + 4 <= dims; i += 4) {
      const xs = x.from(i), os = origin.from(i), out = sums.from(i);
      const p = f64x2.sub(xs.pair(0), os.pair(0));
      const q = f64x2.sub(xs.pair(2), os.pair(2));
      out.setVector(0, Simd.madd(p, scales, out.vector(0)));
      out.setVector(2, Simd.madd(q, scales, out.vector(2)));
      a = Simd.madd(p, p, a);
      b = Simd.madd(q, q, b);
    }
    if (i + 2 <= dims) {
      const p = f64x2.sub(x.pair(i), origin.pair(i));
      sums.setVector(i, Simd.madd(p, scales, sums.vector(i)));
      a = Simd.madd(p, p, a);
      i += 2;
    }
    let total = Simd.sum(f64x2.add(a, b));
    if (i < dims) {
      const last = <f64> x[i] - <f64> origin[i];
      sums[i] += scale * last;
      total += last * last;
    }
    return total;
  }

  /** Moves `mean` by `share` of the way to `x`; a negative share moves away. */
  @inline
  static pull<T>(mean: F64s, x: Span<T>, share: f64, dims: i32): void {
    const shares = f64x2.splat(share);
    let i = 0;
    for (; i + 2 <= dims; i += 2) {
      const old = mean.vector(i);
      mean.setVector(i, Simd.madd(f64x2.sub(x.pair(i), old), shares, old));
    }
    if (i < dims) mean[i] += share * (<f64> x[i] - mean[i]);
  }

  @inline
  static widen<T>(out: F64s, x: Span<T>, dims: i32): void {
    let i = 0;
    for (; i + 2 <= dims; i += 2) out.setVector(i, x.pair(i));
    if (i < dims) out[i] = <f64> x[i];
  }
}
