import { F64s } from "../../kernels/lib/arrays.as.ts";
import { Points } from "../../kernels/lib/points.as.ts";
import { Simd } from "../../kernels/lib/simd.as.ts";

/** Writes √w · (x − origin, 1) for `height` rows as columns, padded with zeros. */
export function fillPanel(
  rows: Points,
  start: i32,
  origin: F64s,
  row: F64s,
  panel: F64s,
  height: i32,
): void {
  const dims = rows.dims;
  for (let j = 0; j < height; j++) {
    const exists = start + j < rows.count;
    const root = exists ? sqrt(rows.weight(start + j)) : 0;
    if (exists) rows.read(start + j, row);
    for (let i = 0; i < dims; i++) {
      panel[i * height + j] = root * (row[i] - origin[i]);
    }
    panel[dims * height + j] = root;
  }
}

/** Adds the products of the panel's columns to a lower triangle, four rows an item. */
export function addProducts(
  from: i32,
  to: i32,
  _lane: i32,
  panel: F64s,
  height: i32,
  sums: F64s,
  width: i32,
): void {
  for (let i = 4 * from; i < 4 * to; i += 4) {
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
