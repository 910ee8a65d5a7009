// Keys from codes: estimates of squared distances, in units.
import { F32s, I32s, Span, U8s } from "../kernels/lib/arrays.as.ts";
import { Simd } from "../kernels/lib/simd.as.ts";
import { Codes, ERROR, EXTRA, SQUARES, STEP } from "./codes.as.ts";

/** Queries that share each load of a target. */
export const TILE = 4;

/** What a key estimates. */
export enum Key {
  /** The squared distance. */
  Plain,
  /** The same, with the target's error taken off the distance. */
  Lowered,
  /** What the query would add to the cost of the target's cluster, per weight. */
  Joining,
  /** The same, times the target's slope and less its offset. */
  Bent,
}

/**
 * The targets that queries are compared with, in groups of four. A group holds a
 * vector each of the codes' addresses, steps, squares, errors or weights, slopes
 * and offsets.
 */
export type Listing = F32s;
const LISTED_VALUES = 6;

export function listingLength(width: i32): i32 {
  return LISTED_VALUES * width;
}

/**
 * Lists `size` targets, and up to `width` others that are infinitely far. For
 * bent keys, `bends` holds each target's slope and offset.
 */
export function listTargets(
  targets: Codes,
  bends: F32s,
  ids: I32s,
  size: i32,
  width: i32,
  kind: Key,
  out: Listing,
): void {
  const extra = kind == Key.Lowered ? ERROR : EXTRA;
  for (let at = 0; at < width; at++) {
    const id = ids[min(at, size - 1)], facts = targets.factsOf(id);
    const entry = out.from(LISTED_VALUES * (at & ~3) + (at & 3));
    changetype<Span<U8s>>(entry)[0] = targets.bytes.from(id * targets.stride);
    entry[4] = -2 * facts[STEP];
    entry[8] = at < size ? facts[SQUARES] : Infinity;
    entry[12] = at < size ? facts[extra] : 1;
    if (kind != Key.Bent) continue;
    entry[16] = bends[2 * id];
    entry[20] = bends[2 * id + 1];
  }
}

class Product {
  /** The totals of four vectors of sums, as one. */
  @inline
  static totals(a: v128, b: v128, c: v128, d: v128): v128 {
    const p = i32x4.add(
      i32x4.shuffle(a, b, 0, 4, 1, 5),
      i32x4.shuffle(a, b, 2, 6, 3, 7),
    );
    const q = i32x4.add(
      i32x4.shuffle(c, d, 0, 4, 1, 5),
      i32x4.shuffle(c, d, 2, 6, 3, 7),
    );
    return i32x4.add(i64x2.shuffle(p, q, 0, 2), i64x2.shuffle(p, q, 1, 3));
  }

  @inline
  static storeHalves(dots: v128, first: F32s, second: F32s): void {
    v128.store64_lane(first.address(0), dots, 0);
    v128.store64_lane(second.address(0), dots, 1);
  }
}

/** Four queries by two targets at a time, unrolled so that the sums stay in registers. */
function multiplyFour<Step>(
  queries: Codes,
  rows: I32s,
  last: i32,
  listing: Listing,
  width: i32,
  keys: F32s,
): void {
  const stride = queries.stride,
    room = changetype<U8s>(keys.from(TILE * width));
  const x0 = queries.open(rows[0], room),
    x1 = queries.open(rows[1], room.from(stride));
  const x2 = queries.open(rows[min(2, last)], room.from(2 * stride));
  const x3 = queries.open(rows[last], room.from(3 * stride));
  // Not a constant, so that it stays in a register.
  const ones = i16x8.splat(<i16> (width > 0));
  for (let at = 0; at < width; at += 2) {
    const pair = changetype<Span<U8s>>(listing).from(
      LISTED_VALUES * (at & ~3) + (at & 3),
    );
    const first = pair[0], second = pair[1];
    let a0 = i32x4.splat(0), a1 = a0, a2 = a0, a3 = a0;
    let b0 = a0, b1 = a0, b2 = a0, b3 = a0;
    for (let i = 0; i < stride; i += 16) {
      const u = first.vector(i), v = second.vector(i);
      const p0 = x0.vector(i);
      a0 = Simd.dotBytesVia<Step>(p0, u, a0, ones);
      b0 = Simd.dotBytesVia<Step>(p0, v, b0, ones);
      const p1 = x1.vector(i);
      a1 = Simd.dotBytesVia<Step>(p1, u, a1, ones);
      b1 = Simd.dotBytesVia<Step>(p1, v, b1, ones);
      const p2 = x2.vector(i);
      a2 = Simd.dotBytesVia<Step>(p2, u, a2, ones);
      b2 = Simd.dotBytesVia<Step>(p2, v, b2, ones);
      const p3 = x3.vector(i);
      a3 = Simd.dotBytesVia<Step>(p3, u, a3, ones);
      b3 = Simd.dotBytesVia<Step>(p3, v, b3, ones);
    }
    const low = keys.from(at), high = low.from(2 * width);
    Product.storeHalves(Product.totals(a0, b0, a1, b1), low, low.from(width));
    Product.storeHalves(Product.totals(a2, b2, a3, b3), high, high.from(width));
  }
}

function multiplyOne<Step>(
  x: U8s,
  stride: i32,
  listing: Listing,
  width: i32,
  keys: F32s,
): void {
  const ones = i16x8.splat(<i16> (width > 0));
  for (let at = 0; at < width; at += 4) {
    const four = changetype<Span<U8s>>(listing).from(LISTED_VALUES * at);
    const t0 = four[0], t1 = four[1], t2 = four[2], t3 = four[3];
    let a0 = i32x4.splat(0), a1 = a0, a2 = a0, a3 = a0;
    for (let i = 0; i < stride; i += 16) {
      const p = x.vector(i);
      a0 = Simd.dotBytesVia<Step>(p, t0.vector(i), a0, ones);
      a1 = Simd.dotBytesVia<Step>(p, t1.vector(i), a1, ones);
      a2 = Simd.dotBytesVia<Step>(p, t2.vector(i), a2, ones);
      a3 = Simd.dotBytesVia<Step>(p, t3.vector(i), a3, ones);
    }
    keys.setVector(at, Product.totals(a0, a1, a2, a3));
  }
}

function multiply<Step>(
  queries: Codes,
  rows: I32s,
  count: i32,
  listing: Listing,
  width: i32,
  keys: F32s,
): void {
  if (count > 1) {
    multiplyFour<Step>(queries, rows, count - 1, listing, width, keys);
  } else {
    const x = queries.open(rows[0], changetype<U8s>(keys.from(width)));
    multiplyOne<Step>(x, queries.stride, listing, width, keys);
  }
}

/** Turns one query's int32 dots into keys. */
function finish(
  queries: Codes,
  row: i32,
  listing: Listing,
  width: i32,
  keys: F32s,
  kind: Key,
): void {
  const facts = queries.factsOf(row), bias = i32x4.splat(<i32> facts[EXTRA]);
  const step = facts.splat(STEP), squares = facts.splat(SQUARES);
  const w = f32x4.splat(<f32> queries.weight(row)), zeros = f32x4.splat(0);
  for (let at = 0; at < width; at += 4) {
    const group = listing.from(LISTED_VALUES * at), extras = group.vector(12);
    const dots = f32x4.convert_i32x4_s(i32x4.sub(keys.vector(at), bias));
    let key = f32x4.pmax(
      zeros,
      Simd.madd32(
        f32x4.mul(dots, step),
        group.vector(4),
        f32x4.add(group.vector(8), squares),
      ),
    );
    if (kind == Key.Lowered) {
      const distances = f32x4.pmax(zeros, f32x4.sub(f32x4.sqrt(key), extras));
      key = f32x4.mul(distances, distances);
    } else if (kind != Key.Plain) {
      key = f32x4.mul(key, f32x4.div(extras, f32x4.add(extras, w)));
      if (kind == Key.Bent) {
        key = f32x4.pmax(
          zeros,
          f32x4.sub(f32x4.mul(key, group.vector(16)), group.vector(20)),
        );
      }
    }
    keys.setVector(at, key);
  }
}

/**
 * Writes `width` keys, a multiple of 4, for each of the first `count` of `rows`.
 * `keys` has room for `TILE` of them, which is the most, and then for as many
 * unpacked codes if the queries are packed.
 */
export function measureCodes(
  queries: Codes,
  rows: I32s,
  count: i32,
  listing: Listing,
  width: i32,
  keys: F32s,
  kind: Key,
): void {
  if (Simd.splitsDots(i16x8.splat(<i16> (count > 0)))) {
    multiply<i16>(queries, rows, count, listing, width, keys);
  } else multiply<i32>(queries, rows, count, listing, width, keys);
  for (let i = 0; i < count; i++) {
    finish(queries, rows[i], listing, width, keys.from(i * width), kind);
  }
}
