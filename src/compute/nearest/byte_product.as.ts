// The integer arithmetic of the 8-bit scan: four queries by eight targets.
import { F32s, I32s, U8s } from "../kernels/lib/arrays.as.ts";
import { Simd } from "../kernels/lib/simd.as.ts";
import { Index } from "./index.as.ts";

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

class Product {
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
    let column = panel;
    for (let target = 0; target < count; target += 8) {
      let a0 = i32x4.splat(0), a1 = a0, a2 = a0, a3 = a0;
      let b0 = a0, b1 = a0, b2 = a0, b3 = a0;
      for (let quad = 0; quad < quads; quad++) {
        const low = column.vector(0), high = column.vector(16);
        const x0 = row0.splat(quad);
        a0 = Simd.dotBytesVia<Step>(x0, low, a0, ones);
        b0 = Simd.dotBytesVia<Step>(x0, high, b0, ones);
        const x1 = row1.splat(quad);
        a1 = Simd.dotBytesVia<Step>(x1, low, a1, ones);
        b1 = Simd.dotBytesVia<Step>(x1, high, b1, ones);
        const x2 = row2.splat(quad);
        a2 = Simd.dotBytesVia<Step>(x2, low, a2, ones);
        b2 = Simd.dotBytesVia<Step>(x2, high, b2, ones);
        const x3 = row3.splat(quad);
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
