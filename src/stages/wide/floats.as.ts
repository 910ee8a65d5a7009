import { F32s } from "../../compute/kernels/lib/arrays.as.ts";
import { Simd } from "../../compute/kernels/lib/simd.as.ts";

/** Float32 arithmetic on offsets, which are padded as codes are. */
export class Floats {
  @inline
  static distance(x: F32s, y: F32s, stride: i32): f64 {
    let a = f32x4.splat(0), b = a;
    for (let i = 0; i < stride; i += 8) {
      const p = f32x4.sub(x.vector(i), y.vector(i));
      const q = f32x4.sub(x.vector(i + 4), y.vector(i + 4));
      a = Simd.madd32(p, p, a);
      b = Simd.madd32(q, q, b);
    }
    return Simd.sum32(f32x4.add(a, b));
  }

  /** Moves `mean` by `share` of the way to `x`; a negative share moves away. */
  @inline
  static pull(mean: F32s, x: F32s, share: f64, stride: i32): void {
    const shares = f32x4.splat(<f32> share);
    for (let i = 0; i < stride; i += 4) {
      const old = mean.vector(i);
      mean.setVector(i, Simd.madd32(f32x4.sub(x.vector(i), old), shares, old));
    }
  }
}
