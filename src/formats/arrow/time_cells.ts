// Reads Arrow's dates and times for text output, with every digit.

import { arrow, type Data, DataType } from "../../base/deps/arrow.ts";
import type { ColumnCells } from "../frames/input_frame.ts";

const DAY_SECONDS = 86_400n;
/** Past this, a `Date` is invalid. Such times stand for "never", as a rule. */
const MAX_DATE_SECONDS = 8_640_000_000_000n;

/** ISO 8601 without a zone, or the count itself if no date can show it. */
function isoTime(count: bigint, unit: arrow.TimeUnit): string {
  const digits = 3 * unit, perSecond = 10n ** BigInt(digits);
  const fraction = (count % perSecond + perSecond) % perSecond;
  const seconds = (count - fraction) / perSecond;
  if (seconds > MAX_DATE_SECONDS || seconds < -MAX_DATE_SECONDS) {
    return String(count);
  }
  const whole = new Date(Number(seconds) * 1000).toISOString().slice(0, -5);
  return fraction
    ? `${whole}.${String(fraction).padStart(digits, "0")}`
    : whole;
}

/** A time of day, which may be 24:00:00, or the count itself if it is negative. */
function clockTime(count: bigint, unit: arrow.TimeUnit): string {
  if (count < 0n) return String(count);
  const perHour = 3600n * 1000n ** BigInt(unit);
  const rest = isoTime(count % perHour, unit).replace("1970-01-01T00", "");
  return String(count / perHour).padStart(2, "0") + rest;
}

/** Years and months, days and milliseconds, or months, days and nanoseconds. */
function intervalCells(
  { unit }: arrow.Interval,
  words: Int32Array,
): ColumnCells {
  if (unit === arrow.IntervalUnit.YEAR_MONTH) {
    return (row) => [words[row] / 12 | 0, words[row] % 12 | 0];
  }
  if (unit === arrow.IntervalUnit.DAY_TIME) {
    return (row) => [words[2 * row], words[2 * row + 1]];
  }
  return (row) => {
    const [months, days, low, high] = words.subarray(4 * row, 4 * row + 4);
    return [months, days, BigInt(high) << 32n | BigInt(low >>> 0)];
  };
}

/** Undefined if the column holds no dates, times or intervals. */
export function timeCells({ type, values }: Data): ColumnCells | undefined {
  const { SECOND, MILLISECOND } = arrow.TimeUnit;
  const count = (row: number) => BigInt(values[row]);
  if (DataType.isTimestamp(type)) {
    const zone = type.timezone ? "Z" : "";
    return (row) => isoTime(count(row), type.unit).replace(/T.*/, `$&${zone}`);
  }
  if (DataType.isTime(type)) {
    return (row) => clockTime(count(row), type.unit);
  }
  if (DataType.isInterval(type)) return intervalCells(type, values);
  if (!DataType.isDate(type)) return undefined;
  return (row) => {
    const text = type.unit === arrow.DateUnit.DAY
      ? isoTime(count(row) * DAY_SECONDS, SECOND)
      : isoTime(count(row), MILLISECOND);
    return text.includes("T")
      ? text.replace("T00:00:00", "")
      : String(count(row));
  };
}
