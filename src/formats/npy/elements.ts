// NumPy's types of single values, and how their bytes become arrays.

import { Buffer } from "node:buffer";
import { quote } from "../../base/text/messages.ts";
import type { ColumnArray, StoredNumbers } from "../arrays/column_array.ts";
import { fromFloat16 } from "../arrow/wide_numbers.ts";
import { refuseFormat } from "../bytes/detect_format.ts";
import { decodeText } from "../bytes/encodings.ts";

export interface Element {
  readonly kind: "number" | "boolean" | "text";
  /** As NumPy prints it. */
  readonly type: string;
  readonly size: number;
  readonly fitsFloat32: boolean;
  /** Takes over aligned bytes, which it may change. */
  decode(bytes: Uint8Array): ColumnArray;
}

type ArrayType = new (
  buffer: ArrayBufferLike,
  offset: number,
  length: number,
) => StoredNumbers;

const NUMBERS: Record<string, ArrayType> = {
  b1: Uint8Array,
  f2: Uint16Array,
  f4: Float32Array,
  f8: Float64Array,
  i1: Int8Array,
  i2: Int16Array,
  i4: Int32Array,
  i8: BigInt64Array,
  u1: Uint8Array,
  u2: Uint16Array,
  u4: Uint32Array,
  u8: BigUint64Array,
};
const STEMS: Record<string, string> = { f: "float", i: "int", u: "uint" };

const NOT_A_TIME = -(2n ** 63n);
const MAX_DATE_SECONDS = 8_640_000_000_000n;
const UNIT_SECONDS: Record<string, bigint> = { D: 86400n, h: 3600n, m: 60n };
const UNIT_DIGITS: Record<string, number> = { s: 0, ms: 3, us: 6, ns: 9 };

function toLittleEndian(bytes: Uint8Array, size: number): void {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (size === 2) buffer.swap16();
  if (size === 4) buffer.swap32();
  if (size === 8) buffer.swap64();
}

let halves: Float32Array | undefined;

/** Looks float16 values up, which is several times faster than working them out. */
function widenHalves(bits: Uint16Array): Float32Array {
  const table = halves ??= fromFloat16(
    new Uint16Array(2 ** 16).map((_, i) => i),
  );
  const values = new Float32Array(bits.length);
  for (let i = 0; i < bits.length; i++) values[i] = table[bits[i]];
  return values;
}

/** A date in ISO 8601, or else the count and its unit. */
function timeText(count: bigint, unit: string, isDate: boolean): string | null {
  if (count === NOT_A_TIME) return null;
  const digits = UNIT_DIGITS[unit] ?? 0, perSecond = 10n ** BigInt(digits);
  const fraction = (count % perSecond + perSecond) % perSecond;
  const seconds = (count - fraction) / perSecond * (UNIT_SECONDS[unit] ?? 1n);
  const isShown = isDate && (unit in UNIT_SECONDS || unit in UNIT_DIGITS) &&
    seconds <= MAX_DATE_SECONDS && seconds >= -MAX_DATE_SECONDS;
  if (!isShown) return `${count} ${unit}`;
  const text = new Date(Number(seconds) * 1000).toISOString().slice(0, -5);
  if (fraction) return `${text}.${String(fraction).padStart(digits, "0")}`;
  return unit === "D" ? text.slice(0, -9) : text;
}

/** Strings of one length, which NumPy pads with zeros. */
function stringsOf(units: Uint8Array | Uint32Array, length: number): string[] {
  return Array.from({ length: units.length / length }, (_, row) => {
    const padded = units.subarray(row * length, (row + 1) * length);
    let end = length;
    while (end > 0 && padded[end - 1] === 0) end--;
    const used = padded.subarray(0, end);
    if (used instanceof Uint8Array) return decodeText(used);
    return Array.from(
      used,
      (code) => String.fromCodePoint(code > 0x10ffff ? 0xfffd : code),
    ).join("");
  });
}

/** Reads a type string such as `<f4`, or refuses it. */
export function parseElement(descr: string, origin: string): Element {
  const [, order, letter = "", digits, unit = ""] =
    /^([<>|=]?)([a-zA-Z])(\d{0,7})(?:\[(\w+)\])?$/.exec(descr) ?? [];
  const count = Number(digits), code = `${letter}${count}`;
  const view = (bytes: Uint8Array, as: string) => {
    const size = Number(as[1]);
    if (order === ">") toLittleEndian(bytes, size);
    return new NUMBERS[as](bytes.buffer, bytes.byteOffset, bytes.length / size);
  };
  const text = (
    type: string,
    size: number,
    read: (bytes: Uint8Array) => (string | null)[],
  ): Element => {
    const decode = (bytes: Uint8Array) => ({ texts: read(bytes) });
    return { kind: "text", type, size, fitsFloat32: false, decode };
  };
  if (Object.hasOwn(NUMBERS, code)) {
    const isBoolean = letter === "b";
    return {
      kind: isBoolean ? "boolean" : "number",
      type: isBoolean ? "bool" : `${STEMS[letter]}${8 * count}`,
      size: count,
      fitsFloat32: count <= 2 || code === "f4",
      decode(bytes) {
        const stored = view(bytes, code);
        const values = code === "f2"
          ? widenHalves(stored as Uint16Array)
          : stored;
        return { values, isBoolean };
      },
    };
  }
  if (count > 0 && (letter === "S" || letter === "U")) {
    const isWide = letter === "U";
    return text(
      "text",
      isWide ? 4 * count : count,
      (bytes) =>
        stringsOf(isWide ? view(bytes, "u4") as Uint32Array : bytes, count),
    );
  }
  if (code === "M8" || code === "m8") {
    const isDate = letter === "M";
    return text(isDate ? "datetime64" : "timedelta64", 8, (bytes) =>
      Array.from(
        view(bytes, "i8") as BigInt64Array,
        (value) => timeText(value, unit, isDate),
      ));
  }
  return refuseFormat(
    origin,
    letter === "O"
      ? "a pickle of Python objects"
      : `an array of the type ${quote(descr)}`,
    'save numbers, as with numpy.stack(rows).astype("float32")',
  );
}
