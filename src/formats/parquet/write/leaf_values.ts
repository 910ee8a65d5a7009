// Copies the values of an Arrow column in the form that Parquet stores.

import { arrow, type Data, DataType } from "../../../base/deps/arrow.ts";
import { bytesOf, isBytes, isText } from "../../arrow/byte_values.ts";
import { type Values, VARYING, wordsOf } from "../pages/buffers.ts";

/** Copies the rows from `start` to `end`, none of which is null. */
export type Copy = (start: number, end: number) => void;

const DAY_MILLISECONDS = 86_400_000n;

function eachRow(copy: (row: number) => void): Copy {
  return (start, end) => {
    for (let row = start; row < end; row++) copy(row);
  };
}

/** Highest byte first, and only as many as the precision needs. */
function decimals(
  bytes: Uint8Array,
  size: number,
  out: Values,
  refuse: (fault: string) => never,
): Copy {
  const { width } = out;
  return eachRow((row) => {
    const at = row * size, target = out.addFixed(1);
    const sign = bytes[at + Math.min(size, width) - 1] > 127 ? 255 : 0;
    for (let i = 0; i < Math.max(size, width); i++) {
      const byte = i < size ? bytes[at + i] : sign;
      if (i < width) target[width - 1 - i] = byte;
      else if (byte !== sign) refuse("a decimal has more digits than its type");
    }
  });
}

/** Gives a count in Parquet's unit, or null if that cannot hold it. */
function rescaling(
  type: DataType,
): ((count: bigint) => bigint | null) | undefined {
  if (DataType.isDate(type) && type.unit === arrow.DateUnit.MILLISECOND) {
    return (count) =>
      count % DAY_MILLISECONDS ? null : count / DAY_MILLISECONDS;
  }
  const isTime = DataType.isTime(type) || DataType.isTimestamp(type);
  if (isTime && type.unit === arrow.TimeUnit.SECOND) {
    return (count) => count * 1000n;
  }
}

export function copier(
  data: Data,
  out: Values,
  refuse: (fault: string) => never,
): Copy {
  const { type, values } = data, { width } = out;
  if (width === VARYING && (isText(type) || isBytes(type))) {
    const bytesAt = bytesOf(data);
    return (start, end) => {
      const ends = out.addEnds(end - start);
      for (let row = start; row < end; row++) {
        const bytes = bytesAt(row);
        ends[row - start] = out.append(bytes, 0, bytes.length);
      }
    };
  }
  if (DataType.isBool(type)) {
    return eachRow((row) =>
      out.addFixed(1)[0] = values[row >>> 3] >>> (row & 7) & 1
    );
  }
  if (DataType.isInt(type) && type.bitWidth < 32) {
    return (start, end) =>
      wordsOf(out.addFixed(end - start)).set(values.subarray(start, end));
  }
  const bytes = new Uint8Array(
    values.buffer,
    values.byteOffset,
    values.byteLength,
  );
  if (DataType.isDecimal(type)) {
    return decimals(bytes, type.bitWidth / 8, out, refuse);
  }
  const rescale = rescaling(type), word = new BigInt64Array(1);
  if (!rescale) {
    return (start, end) =>
      out.addFixed(end - start).set(bytes.subarray(start * width, end * width));
  }
  const stored = new Uint8Array(word.buffer, 0, width);
  return eachRow((row) => {
    const count = rescale(BigInt(values[row]));
    if (count === null || count !== BigInt.asIntN(8 * width, count)) {
      refuse(`the format cannot hold the ${type} value ${values[row]}`);
    }
    word[0] = count;
    out.addFixed(1).set(stored);
  });
}
