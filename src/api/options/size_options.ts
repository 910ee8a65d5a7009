import { DualmeansError } from "../../base/errors.ts";
import type { FitOptions } from "../../base/types/options.ts";
import { hasSizeLimits } from "../../run/settings.ts";
import { refuse } from "./checks.ts";

/** Checks `minSize` and `maxSize`, and what they are combined with. */
export function checkSizes(options: FitOptions): void {
  if (!hasSizeLimits(options)) return;
  const { minSize, maxSize, weight, k, penalty } = options;
  const given = [
    ["minSize (--min-size)", minSize],
    ["maxSize (--max-size)", maxSize],
  ] as const;
  for (const [name, size] of given) {
    if (size === undefined) continue;
    if (!(Number.isFinite(size) && size >= 0)) {
      refuse(name, "a finite number, and not negative", size);
    }
    if (weight === undefined && !Number.isInteger(size)) {
      refuse(name, "a whole number of rows, unless there are weights", size);
    }
  }
  if (maxSize !== undefined && (maxSize === 0 || maxSize < (minSize ?? 0))) {
    const rule = minSize ? `at least ${given[0][0]}, ${minSize}` : "above 0";
    refuse(given[1][0], rule, maxSize);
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
