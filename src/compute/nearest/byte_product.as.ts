// The integer arithmetic of the 8-bit scan: four queries by eight targets.
import { F32s, I32s, U8s } from "../kernels/lib/arrays.as.ts";
import { Simd } from "../kernels/lib/simd.as.ts";
import { Index, SCAN_ROWS } from "./index.as.ts";

class Product {
  /** |q|² + 256 Σq for each of the four queries. */
  @inline
  static terms(codes: U8s, bytes: i32): v128 {
    const offset = i16x8.splat(256);
    let low = i32x4.splat(0), high = low;
    for (let i = 0; i < bytes; i += 16) {
      const p = v128.load8x8_s(codes.address(i)),
        q = v128.load8x8_s(codes.address(i + 8));
      low = i32x4.add(low, i32x4.dot_i16x8_s(p, i16x8.add(p, offset)));
      high = i32x4.add(high, i32x4.dot_i16x8_s(q, i16x8.add(q, offset)));
    }
    return i32x4.add(
      i32x4.shuffle(low, high, 0, 2, 4, 6),
      i32x4.shuffle(low, high, 1, 3, 5, 7),
    );
  }

  /** Turns the dots of one query with eight targets into keys. */
  @inline
  static store(keys: F32s, tags: I32s, base: i32, low: v128, high: v128): void {
    const bases = i32x4.splat(base);
    const a = i32x4.sub(i32x4.add(tags.vector(0), bases), i32x4.shl(low, 2));
    const b = i32x4.sub(i32x4.add(tags.vector(4), bases), i32x4.shl(high, 2));
    keys.setVectors(0, f32x4.convert_i32x4_s(a), f32x4.convert_i32x4_s(b));
  }

  /** Unrolled, so that the eight sums stay in registers. */
  @inline
  static run<Step>(
    index: Index,
    lane: i32,
    panel: U8s,
    allTags: I32s,
    count: i32,
    ones: v128,
  ): void {
    const bytes = SCAN_ROWS * index.paddedDims, width = index.width;
    const codes = index.codes(lane), terms = Product.terms(codes, bytes);
    const term0 = i32x4.extract_lane(terms, 0),
      term1 = i32x4.extract_lane(terms, 1);
    const term2 = i32x4.extract_lane(terms, 2),
      term3 = i32x4.extract_lane(terms, 3);
    const end = codes.address(bytes);
    let column = panel;
    for (let target = 0; target < count; target += 8) {
      let a0 = i32x4.splat(0), a1 = a0, a2 = a0, a3 = a0;
      let b0 = a0, b1 = a0, b2 = a0, b3 = a0;
      for (let at = codes.address(0); at < end; at += 16) {
        // One load serves all four queries, as each load has its bounds checked.
        const xs = v128.load(at);
        const low = column.vector(0), high = v128.load(column.address(0), 16);
        const x0 = i32x4.shuffle(xs, xs, 0, 0, 0, 0);
        a0 = Simd.dotBytesVia<Step>(x0, low, a0, ones);
        b0 = Simd.dotBytesVia<Step>(x0, high, b0, ones);
        const x1 = i32x4.shuffle(xs, xs, 1, 1, 1, 1);
        a1 = Simd.dotBytesVia<Step>(x1, low, a1, ones);
        b1 = Simd.dotBytesVia<Step>(x1, high, b1, ones);
        const x2 = i32x4.shuffle(xs, xs, 2, 2, 2, 2);
        a2 = Simd.dotBytesVia<Step>(x2, low, a2, ones);
        b2 = Simd.dotBytesVia<Step>(x2, high, b2, ones);
        const x3 = i32x4.shuffle(xs, xs, 3, 3, 3, 3);
        a3 = Simd.dotBytesVia<Step>(x3, low, a3, ones);
        b3 = Simd.dotBytesVia<Step>(x3, high, b3, ones);
        column = column.from(32);
      }
      const keys = index.keys(lane, 0).from(target);
      const tags = allTags.from(target);
      Product.store(keys, tags, term0, a0, b0);
      Product.store(keys.from(width), tags, term1, a1, b1);
      Product.store(keys.from(2 * width), tags, term2, a2, b2);
      Product.store(keys.from(3 * width), tags, term3, a3, b3);
    }
  }
}

/** Writes the rounded queries' keys for the first `count` targets of a panel. */
export function multiply(
  index: Index,
  lane: i32,
  panel: U8s,
  tags: I32s,
  count: i32,
): void {
  // Not a constant, so that it stays in a register.
  const ones = i16x8.splat(<i16> (count > 0));
  if (Simd.splitsDots(ones)) {
    Product.run<i16>(index, lane, panel, tags, count, ones);
  } else Product.run<i32>(index, lane, panel, tags, count, ones);
}
