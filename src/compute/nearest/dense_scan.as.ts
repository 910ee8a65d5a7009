import { F32s, F64s } from "../kernels/lib/arrays.as.ts";
import { Simd } from "../kernels/lib/simd.as.ts";
import { Index } from "./index.as.ts";

/** Lays the targets out as `[width / 8, dims, 8]`; the padding is infinitely far. */
export function layOutDense(index: Index): void {
  const targets = index.targets, dims = targets.dims;
  const panel = changetype<F64s>(index.panel);
  for (let target = 0; target < index.width; target++) {
    const column = panel.from((target & ~7) * dims + (target & 7));
    for (let i = 0; i < dims; i++) {
      column[8 * i] = target < targets.count
        ? targets.row<f64>(target)[i]
        : Infinity;
    }
  }
}

class Dense {
  @inline
  static narrow(low: v128, high: v128, scale: v128): v128 {
    return i64x2.shuffle(
      f32x4.demote_f64x2_zero(f64x2.mul(low, scale)),
      f32x4.demote_f64x2_zero(f64x2.mul(high, scale)),
      0,
      2,
    );
  }

  @inline
  static scan(index: Index, query: F64s, keys: F32s, dims: i32): void {
    const scale = f64x2.splat(1 / (index.unit * index.unit));
    let column = changetype<F64s>(index.panel);
    for (let target = 0, width = index.width; target < width; target += 8) {
      let a = f64x2.splat(0), b = a, c = a, d = a;
      for (let i = 0; i < dims; i++) {
        const x = query.splat(i);
        const p = f64x2.sub(x, column.vector(0));
        const q = f64x2.sub(x, column.vector(2));
        const r = f64x2.sub(x, column.vector(4));
        const s = f64x2.sub(x, column.vector(6));
        a = Simd.madd(p, p, a);
        b = Simd.madd(q, q, b);
        c = Simd.madd(r, r, c);
        d = Simd.madd(s, s, d);
        column = column.from(8);
      }
      keys.setVectors(
        target,
        Dense.narrow(a, b, scale),
        Dense.narrow(c, d, scale),
      );
    }
  }
}

export function scanDense(index: Index, query: F64s, keys: F32s): void {
  Dense.scan(index, query, keys, index.targets.dims);
}
