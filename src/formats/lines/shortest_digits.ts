// Writes a float64 as the ASCII of `String(x)`, without making a string.
//
// x is scaled by a power of ten to 17 digits before the point. Dekker's product
// gives that exactly, as the sum of two floats. Any decimal within half an ulp
// of x reads back as x, so the roundest one in that reach is the shortest.

/** In this range the scale is exact, and `String` uses no exponent. */
const LEAST_POWER = -6;
const LEAST = 1e-6;
const LIMIT = 1e15;

/** The most bytes that one number touches, some of them past its end. */
export const NUMBER_BYTES = 32;

const ZERO = 48;
const POINT = 46;
const MINUS = 45;
/** The bytes of "0.00". */
const ZERO_POINT = 0x30302e30;

const tabulate = (length: number, at: (i: number) => number) =>
  Float64Array.from({ length }, (_, i) => at(i));

/** Splits a float into halves whose products are exact. */
const SPLITTER = 2 ** 27 + 1;
/** From 1e-6 on. Parsed, as `**` need not round correctly. */
const TENS = tabulate(29, (i) => Number(`1e${i + LEAST_POWER}`));
const TENS_HIGH = TENS.map((x) => x * SPLITTER - (x * SPLITTER - x));
/** By the binary exponent, of which 2⁻²⁰ is the first. */
const LEAST_EXPONENT = -20;
const HALF_ULPS = tabulate(
  70,
  (i) => Number(1n << BigInt(i)) / Number(1n << 73n),
);

/** The four digits of each number below 10,000, the first in the lowest byte. */
const QUADS = new Int32Array(10_000).map((_, n) =>
  0x30303030 | n / 1000 | n / 100 % 10 << 8 | n / 10 % 10 << 16 | n % 10 << 24
);

const float = new Float64Array(1), words = new Uint32Array(float.buffer);

/** Writes eight digits, and gives the bytes of the first four. */
function putEight(out: DataView, at: number, digits: number): number {
  const high = digits / 10_000 | 0;
  out.setInt32(at, QUADS[high], true);
  out.setInt32(at + 4, QUADS[digits - high * 10_000], true);
  return QUADS[high];
}

function putInteger(out: DataView, at: number, integer: number): number {
  let end = at + 1;
  for (let bound = 10; bound <= integer; bound *= 10) end++;
  for (let i = end - 1, rest = integer; i >= at; i--) {
    const next = rest / 10 | 0;
    out.setUint8(i, ZERO + rest - next * 10);
    rest = next;
  }
  return end;
}

/**
 * Lays out nine digits and eight more, of which the first counts 10^power, with
 * a point among or before them. Gives the end of all 17.
 */
function putDigits(
  out: DataView,
  at: number,
  upper: number,
  lower: number,
  power: number,
): number {
  const first = upper / 100_000_000 | 0;
  const start = power < 0 ? at + 1 - power : at + 1;
  if (power < 0) {
    out.setInt32(at, ZERO_POINT, true);
    out.setInt32(at + 4, QUADS[0], true);
  }
  out.setUint8(start, ZERO + first);
  const next = putEight(out, start + 1, upper - Math.imul(first, 100_000_000));
  putEight(out, start + 9, lower);
  if (power > 2) {
    for (let i = at; i <= at + power; i++) out.setUint8(i, out.getUint8(i + 1));
    out.setUint8(at + power + 1, POINT);
  } else if (power >= 0) {
    // The point falls within the first four bytes, so one word places it.
    const head = ZERO + first | next << 8, bits = 8 * power + 8;
    const before = head & (1 << bits) - 1, after = head >> bits << 8;
    out.setInt32(at, before | (POINT | after) << bits, true);
  }
  return start + 17;
}

/** The end of a number without the zeros that end its fraction. */
function trimmed(out: DataView, end: number): number {
  while (out.getUint8(end - 1) === ZERO) end--;
  return out.getUint8(end - 1) === POINT ? end - 1 : end;
}

/**
 * Writes `values[index]` at `at`, and gives its end. Gives −1 for −0, NaN and
 * magnitudes outside 1e-6 to 1e15 but 0, which are left to the caller. A float
 * passed by itself would be boxed.
 */
export function putShortest(
  out: DataView,
  at: number,
  values: Float32Array | Float64Array,
  index: number,
): number {
  let x = values[index];
  // Signs are as good as random, so a branch on them would often be mistaken.
  out.setUint8(at, MINUS);
  float[0] = x;
  const sign = words[1] >>> 31, exponent = (words[1] >>> 20 & 0x7ff) - 1023;
  at += sign;
  x = Math.abs(x);
  if (!(x >= LEAST && x < LIMIT)) {
    return x === 0 && sign === 0 ? putInteger(out, at, 0) : -1;
  }
  if (x < 1e9 && (x | 0) === x) return putInteger(out, at, x | 0);

  // 1233 / 4096 is log₁₀ 2.
  let power = exponent * 1233 >> 12;
  power += +(x >= TENS[power + 1 - LEAST_POWER]);
  const scale = TENS[16 - power - LEAST_POWER];
  const scaleHigh = TENS_HIGH[16 - power - LEAST_POWER];
  const scaleLow = scale - scaleHigh;
  const high = x * SPLITTER - (x * SPLITTER - x), low = x - high;
  const product = x * scale;
  const error = high * scaleHigh - product + high * scaleLow +
    low * scaleHigh + low * scaleLow;

  // The scaled x is upper × 10⁸ + lower + fraction.
  const whole = Math.floor(error), fraction = error - whole;
  let upper = product * 1e-8 | 0;
  let lower = product - upper * 1e8 + whole | 0;
  if (lower < 0) {
    lower += 1e8;
    upper--;
  }

  // The reach is from 0.55 to 11.1, so it spans an integer and no two hundreds.
  const reach = HALF_ULPS[exponent - LEAST_EXPONENT] * scale;
  const overHundred = lower % 100, overTen = overHundred % 10;
  const isHundredBelow = fraction < reach - overHundred;
  const isRound = isHundredBelow || fraction > 100 - overHundred - reach;
  // These are 0 or 1, as a branch would be a toss of a coin.
  const isTen = +(fraction < reach - overTen) |
    +(fraction > 10 - overTen - reach);
  let tenUp = +(overTen >= 5), oneUp = +(fraction > 0.5);
  // A tie goes to the even digit.
  if (fraction === 0 && overHundred % 20 === 5) tenUp = 0;
  if (fraction === 0.5) oneUp = lower & 1;
  if (isRound) lower += (isHundredBelow ? 0 : 100) - overHundred;
  else lower += (10 * tenUp - overTen & 0 - isTen) | (oneUp & isTen - 1);
  if (lower >= 1e8) {
    lower -= 1e8;
    upper++;
  }
  const end = putDigits(out, at, upper, lower, power);
  if (!isRound) return end - isTen;
  return trimmed(out, lower === 0 && power < 8 ? end - 8 : end);
}
