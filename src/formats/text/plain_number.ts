// Parses ordinary numbers from bytes, to the same float64 that `Number` gives.

const ZERO = 48;
const PLUS = 43;
const MINUS = 45;
const LOWER_E = 101;
const UPPER_E = 69;

/** The powers of ten that float64 holds exactly. */
const POWERS = Float64Array.from({ length: 23 }, (_, n) => Number(`1e${n}`));

/** Below this, one more digit keeps an integer exact. */
const ROOM_FOR_DIGIT = 9e14;
const MAX_EXTRA_DIGITS = 5;

/** Splits a float64 into halves whose products are exact (Dekker, 1971). */
const SPLITTER = 2 ** 27 + 1;

/** What rounding took from `product`, which is `a * b`. */
function productError(a: number, b: number, product: number): number {
  const aHigh = a * SPLITTER - (a * SPLITTER - a);
  const bHigh = b * SPLITTER - (b * SPLITTER - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/**
 * `(head * shift + tail) / divisor` in twice the precision, as the 17 digits
 * that programs print do not fit one float64. NaN if it is close to a tie.
 */
function longQuotient(
  head: number,
  shift: number,
  tail: number,
  divisor: number,
): number {
  const high = head * shift;
  const low = productError(head, shift, high) + tail;
  const quotient = high / divisor;
  const back = quotient * divisor;
  const remainder = high - back - productError(quotient, divisor, back);
  const correction = (remainder + low) / divisor;
  const value = quotient + correction * (1 + 1e-9);
  return value === quotient + correction * (1 - 1e-9) ? value : NaN;
}

function parseExponent(bytes: Uint8Array, start: number, end: number): number {
  const sign = bytes[start] === MINUS ? -1 : 1;
  if (sign < 0 || bytes[start] === PLUS) start++;
  let exponent = start < end ? 0 : NaN;
  for (let i = start; i < end; i++) {
    const digit = bytes[i] - ZERO;
    exponent = digit >= 0 && digit <= 9 ? exponent * 10 + digit : NaN;
  }
  return sign * exponent;
}

/**
 * Parses the first 1 to 4 bytes of a little-endian word as digits, or gives −1.
 * All are handled at once, so a length that varies costs no branch.
 */
export function parseShortInteger(word: number, length: number): number {
  const digits = (word ^ 0x30303030) << 8 * (4 - length);
  if (((digits + 0x76767676) | digits) & 0x80808080) return -1;
  const pairs = (Math.imul(digits, 10) + (digits >>> 8)) & 0x00ff00ff;
  return (pairs & 0xff) * 100 + (pairs >>> 16);
}

/**
 * Parses `-12.5e3` with the given byte as its decimal mark. Gives NaN for
 * anything else, and for the few numbers that need the slower general rules.
 */
export function parsePlainNumber(
  bytes: Uint8Array,
  start: number,
  end: number,
  mark: number,
): number {
  const isNegative = bytes[start] === MINUS;
  if (isNegative) start++;
  let head = 0;
  let tail = 0;
  let extraDigits = 0;
  let markAt = -1;
  let i = start;
  for (; i < end; i++) {
    const digit = bytes[i] - ZERO;
    if (digit >>> 0 > 9) {
      if (bytes[i] !== mark || markAt >= 0) break;
      markAt = i;
    } else if (head < ROOM_FOR_DIGIT) {
      head = head * 10 + digit;
    } else {
      tail = tail * 10 + digit;
      extraDigits++;
    }
  }
  if (i - start <= (markAt < 0 ? 0 : 1)) return NaN;
  let scale = markAt < 0 ? 0 : i - markAt - 1;
  if (i < end) {
    if (bytes[i] !== LOWER_E && bytes[i] !== UPPER_E) return NaN;
    scale -= parseExponent(bytes, i + 1, end);
  }
  if (!(Math.abs(scale) < POWERS.length)) return NaN;
  let value: number;
  if (extraDigits === 0) {
    value = scale < 0 ? head * POWERS[-scale] : head / POWERS[scale];
  } else {
    if (scale < 0 || extraDigits > MAX_EXTRA_DIGITS) return NaN;
    value = longQuotient(head, POWERS[extraDigits], tail, POWERS[scale]);
  }
  return isNegative ? -value : value;
}
