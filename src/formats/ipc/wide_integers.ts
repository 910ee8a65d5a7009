// Polars writes integers of 128 bits, which Arrow itself does not define. They are
// read as decimals without a fraction, whose bytes are the same.

import { arrow, DataType, type Field } from "../../base/deps/arrow.ts";

const BYTES = 16;

/** Without a sign, the highest bit counts, so it is decoded to twice the width. */
export class Unsigned128 extends arrow.Decimal {
  constructor() {
    super(0, 39, 256);
  }

  static widen(bytes: Uint8Array): Uint8Array {
    const wide = new Uint8Array(2 * bytes.length);
    for (let at = 0; at + BYTES <= bytes.length; at += BYTES) {
      wide.set(bytes.subarray(at, at + BYTES), 2 * at);
    }
    return wide;
  }
}

/** Changes the types within a field that has just been decoded. */
export function withWideIntegers(field: Field): Field {
  const { type } = field;
  type.children?.forEach(withWideIntegers);
  if (!DataType.isInt(type) || Number(type.bitWidth) !== 8 * BYTES) {
    return field;
  }
  const decimal = type.isSigned
    ? new arrow.Decimal(0, 38, 128)
    : new Unsigned128();
  return Object.assign(field, { type: decimal });
}
