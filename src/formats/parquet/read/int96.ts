// INT96 is the timestamp of Spark, Hive and Impala: nanoseconds within a day, and
// then the Julian day. No unit of Arrow's has both its range and its precision.

import type { arrow } from "../../../base/deps/arrow.ts";
import { DualmeansError } from "../../../base/errors.ts";

const WIDTH = 12;
const JULIAN_1970 = 2_440_588;
const DAY_NANOSECONDS = 86_400_000_000_000n;

export function hasNanoseconds(stored: DataView): boolean {
  for (let at = 0; at < stored.byteLength; at += WIDTH) {
    if (stored.getBigInt64(at, true) % 1000n !== 0n) return true;
  }
  return false;
}

/** Counts of the unit since 1970. */
export function fromInt96(
  stored: DataView,
  unit: arrow.TimeUnit,
): BigInt64Array {
  const counts = new BigInt64Array(stored.byteLength / WIDTH);
  const divisor = 1000n ** BigInt(3 - unit);
  for (let i = 0; i < counts.length; i++) {
    const days = BigInt(stored.getInt32(i * WIDTH + 8, true) - JULIAN_1970);
    const nanoseconds = days * DAY_NANOSECONDS +
      stored.getBigInt64(i * WIDTH, true);
    counts[i] = nanoseconds / divisor;
    if (counts[i] * divisor === nanoseconds) continue;
    throw new DualmeansError(
      "UNSUPPORTED_INPUT",
      "A column of INT96 timestamps cannot be copied, as no 64-bit unit " +
        "holds all its values exactly. Drop that column, or save it in " +
        "microseconds.",
    );
  }
  return counts;
}
