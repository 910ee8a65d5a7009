import { F64s } from "../../../compute/kernels/lib/arrays.as.ts";
import { Points } from "../../../compute/kernels/lib/points.as.ts";
import { Simd } from "../../../compute/kernels/lib/simd.as.ts";

/** A run of neighbouring axes, and the sums of its rows' products. */
@unmanaged
export class Band {
  firstAxis: i32;
  dims: i32;
  origin: F64s;
  /** Σ w · z zᵀ for z = (x − origin, 1); `width` is a multiple of 4 above `dims`. */
  sums: F64s;
  width: i32;
  /** Zeroed room for `width` columns of an even `height`. */
  panel: F64s;
  height: i32;
}

/** Writes √w · (x − origin, 1) for `height` rows as columns, padded with zeros. */
function fillPanel(band: Band, rows: Points, start: i32): void {
  const dims = band.dims, first = band.firstAxis, height = band.height;
  const panel = band.panel, origin = band.origin;
  for (let j = 0; j < height; j++) {
    const row = min(start + j, rows.count - 1);
    const root = start + j < rows.count ? sqrt(rows.weight(row)) : 0;
    for (let i = 0; i < dims; i++) {
      const value = rows.isNarrow
        ? <f64> rows.row<f32>(row)[first + i]
        : rows.row<f64>(row)[first + i];
      panel[i * height + j] = root * (value - origin[i]);
    }
    panel[dims * height + j] = root;
  }
}

/** Adds the products of the panel's columns to the lower triangle, in 4 × 2 tiles. */
function addProducts(band: Band): void {
  const panel = band.panel, height = band.height;
  const sums = band.sums, width = band.width;
  for (let i = 0; i < width; i += 4) {
    const p = panel.from(i * height), q = p.from(height);
    const r = q.from(height), s = r.from(height);
    for (let j = 0; j < i + 4; j += 2) {
      const left = panel.from(j * height), right = left.from(height);
      let a = f64x2.splat(0), b = a, c = a, d = a, e = a, f = a, g = a, h = a;
      for (let at = 0; at < height; at += 2) {
        const x = left.vector(at), y = right.vector(at);
        a = Simd.madd(p.vector(at), x, a);
        b = Simd.madd(p.vector(at), y, b);
        c = Simd.madd(q.vector(at), x, c);
        d = Simd.madd(q.vector(at), y, d);
        e = Simd.madd(r.vector(at), x, e);
        f = Simd.madd(r.vector(at), y, f);
        g = Simd.madd(s.vector(at), x, g);
        h = Simd.madd(s.vector(at), y, h);
      }
      const out = sums.from(i * width + j);
      addPair(out, a, b);
      addPair(out.from(width), c, d);
      addPair(out.from(2 * width), e, f);
      addPair(out.from(3 * width), g, h);
    }
  }
}

function addPair(out: F64s, first: v128, second: v128): void {
  out[0] += Simd.sum(first);
  out[1] += Simd.sum(second);
}

/** Adds the rows to the band's sums, a panel an item. Only one lane may run it. */
export function addMoments(
  from: i32,
  to: i32,
  _lane: i32,
  band: Band,
  rows: Points,
): void {
  for (let item = from; item < to; item++) {
    fillPanel(band, rows, item * band.height);
    addProducts(band);
  }
}
