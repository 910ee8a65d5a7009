// Converts the Arrow number types that no ordinary typed array holds.

const TWO_TO_32 = 2 ** 32;

/** The largest power of ten that float64 holds exactly. */
const MAX_EXACT_SCALE = 22;

export function fromFloat16(bits: Uint16Array): Float32Array {
  const values = new Float32Array(bits.length);
  for (let i = 0; i < bits.length; i++) {
    const exponent = (bits[i] >> 10) & 31;
    const fraction = bits[i] & 1023;
    const magnitude = exponent === 31
      ? (fraction ? NaN : Infinity)
      : (exponent ? (1024 + fraction) * (1 << (exponent - 1)) : fraction) /
        (1 << 24);
    values[i] = bits[i] >> 15 ? -magnitude : magnitude;
  }
  return values;
}

/** Reads 64-bit integers as pairs of words, which is faster than BigInt. */
export function fromInt64(words: Uint32Array, isSigned: boolean): Float64Array {
  const values = new Float64Array(words.length / 2);
  for (let i = 0; i < values.length; i++) {
    const high = isSigned ? words[2 * i + 1] | 0 : words[2 * i + 1];
    values[i] = high * TWO_TO_32 + words[2 * i];
  }
  return values;
}

/** The integer of one decimal among those of `size` words each. */
export function decimalInteger(
  words: Uint32Array,
  size: number,
  row: number,
): bigint {
  let integer = BigInt(words[(row + 1) * size - 1] | 0);
  for (let w = size - 2; w >= 0; w--) {
    integer = (integer << 32n) + BigInt(words[row * size + w]);
  }
  return integer;
}

/** Reads decimals of `size` words each, to the nearest float64. */
export function fromDecimal(
  words: Uint32Array,
  size: number,
  scale: number,
): Float64Array {
  const values = new Float64Array(words.length / size);
  const isExactScale = scale >= 0 && scale <= MAX_EXACT_SCALE;
  const divisor = Number(`1e${scale}`);
  for (let i = 0, at = 0; i < values.length; i++, at += size) {
    let integer = words[at + size - 1] | 0;
    for (let w = size - 2; w >= 0; w--) {
      integer = integer * TWO_TO_32 + words[at + w];
    }
    if (isExactScale && Number.isSafeInteger(integer)) {
      values[i] = integer / divisor;
      continue;
    }
    values[i] = Number(`${decimalInteger(words, size, i)}e${-scale}`);
  }
  return values;
}
