// Ways to pick the least of one query's keys.
import { F32s, F64s, I32s } from "../kernels/lib/arrays.as.ts";
import { Simd } from "../kernels/lib/simd.as.ts";
import { Index } from "./index.as.ts";
import { Ranking } from "./ranking.as.ts";

/**
 * Writes about the `length` ≤ 8 least keys and their targets, without a branch:
 * each lane keeps its three least, with the target's number in the low bits.
 */
export function pickLeast(
  keys: F32s,
  width: i32,
  ids: I32s,
  least: F32s,
  length: i32,
): void {
  const idMask = <i32> (<u32> -1 >> clz(width - 1));
  const keyMask = i32x4.splat(~idMask), none = i32x4.splat(i32.MAX_VALUE);
  let first = none, second = none, third = none, numbers = i32x4(0, 1, 2, 3);
  for (let target = 0; target < width; target += 4) {
    const entry = v128.or(v128.and(keys.vector(target), keyMask), numbers);
    const loser = i32x4.max_s(first, entry);
    first = i32x4.min_s(first, entry);
    third = i32x4.min_s(third, i32x4.max_s(second, loser));
    second = i32x4.min_s(second, loser);
    numbers = i32x4.add(numbers, i32x4.splat(4));
  }
  for (let slot = 0; slot < length; slot++) {
    const best = Simd.leastInt(first), isTaken = i32x4.eq(first, best);
    first = v128.bitselect(second, first, isTaken);
    second = v128.bitselect(third, second, isTaken);
    third = v128.bitselect(none, third, isTaken);
    ids[slot] = i32x4.extract_lane(best, 0) & idMask;
    least[slot] = keys[ids[slot]];
  }
}

/**
 * The target of about the least key in lane 0, and in lane 1 a float32 that no
 * other key is below.
 */
export function findLeader(keys: F32s, width: i32): v128 {
  const idMask = <i32> (<u32> -1 >> clz(width - 1));
  const keyMask = i32x4.splat(~idMask);
  let first = i32x4.splat(i32.MAX_VALUE), second = first;
  let numbers = i32x4(0, 1, 2, 3);
  for (let target = 0; target < width; target += 4) {
    const entry = v128.or(v128.and(keys.vector(target), keyMask), numbers);
    second = i32x4.min_s(second, i32x4.max_s(first, entry));
    first = i32x4.min_s(first, entry);
    numbers = i32x4.add(numbers, i32x4.splat(4));
  }
  const best = Simd.leastInt(first);
  const next = Simd.leastInt(
    v128.bitselect(second, first, i32x4.eq(first, best)),
  );
  return i32x4.shuffle(
    v128.andnot(best, keyMask),
    v128.and(next, keyMask),
    0,
    5,
    2,
    3,
  );
}

/** A bit for each of the eight keys from `target` on that is at most `limit`. */
export function keysWithin(keys: F32s, target: i32, limit: v128): i32 {
  return i32x4.bitmask(f32x4.le(keys.vector(target), limit)) |
    i32x4.bitmask(f32x4.le(keys.vector(target + 4), limit)) << 4;
}

/** A key that at least `length` keys do not exceed: the worst of that many minima. */
function coveringKey(keys: F32s, width: i32, length: i32): f32 {
  const stride = (length + 3) & ~3;
  if (2 * stride > width) return Infinity;
  let worst = f32x4.splat(0);
  for (let start = 0; start < stride; start += 4) {
    let least = keys.vector(start);
    for (let target = start + stride; target < width; target += stride) {
      least = f32x4.pmin(least, keys.vector(target));
    }
    worst = f32x4.pmax(worst, least);
  }
  return max(
    max(f32x4.extract_lane(worst, 0), f32x4.extract_lane(worst, 1)),
    max(f32x4.extract_lane(worst, 2), f32x4.extract_lane(worst, 3)),
  );
}

export function rankKeys(
  index: Index,
  keys: F32s,
  ids: I32s,
  costs: F64s,
  length: i32,
): void {
  const count = index.targets.count;
  let limit = coveringKey(keys, index.width, length);
  Ranking.clear(ids, costs, length);
  for (let base = 0; base < count; base += 8) {
    let bits = keysWithin(keys, base, f32x4.splat(limit));
    for (; bits && base + ctz(bits) < count; bits &= bits - 1) {
      const target = base + ctz(bits);
      Ranking.offer(ids, costs, length, target, keys[target]);
      limit = min(limit, <f32> costs[length - 1]);
    }
  }
}
