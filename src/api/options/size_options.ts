import { DualmeansError } from "../../base/errors.ts";
import type { FitOptions } from "../../base/types/options.ts";
import { hasSizeLimits } from "../../run/settings.ts";
import { refuseOptions, show } from "./checks.ts";

/** Checks `minSize` and `maxSize`, and what they are combined with. */
export function checkSizes(options: FitOptions): void {
  if (!hasSizeLimits(options)) return;
  const { minSize, maxSize, weight, k, penalty } = options;
  const given = [
    ["minSize", "--min-size", minSize],
    ["maxSize", "--max-size", maxSize],
  ] as const;
  for (const [name, flag, size] of given) {
    if (size === undefined) continue;
    const fault = `The ${name} option (${flag}) cannot be ${show(size)}`;
    if (!(Number.isFinite(size) && size >= 0)) {
      refuseOptions(fault, "Set it to a finite number that is not negative");
    }
    if (weight === undefined && !Number.isInteger(size)) {
      refuseOptions(
        fault,
        "Set it to a whole number of rows, or give the rows weights",
      );
    }
  }
  if (maxSize !== undefined && (maxSize === 0 || maxSize < (minSize ?? 0))) {
    refuseOptions(
      `The maxSize option (--max-size) cannot be ${maxSize}`,
      minSize
        ? `Set it to at least minSize (--min-size), which is ${minSize}`
        : "Set it to a number above 0",
    );
  }
  const rival = Array.isArray(k)
    ? "a choice among several k"
    : penalty !== undefined
    ? "penalty (--penalty)"
    : null;
  if (rival === null) return;
  throw new DualmeansError(
    "INVALID_OPTION",
    `Limits on sizes (--min-size, --max-size) cannot be combined with ${rival}. ` +
      "Leave one of them out.",
  );
}
