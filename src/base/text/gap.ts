import type { Model } from "../types/model.ts";

/** Says how far a model can be from the best possible, rounded against it. */
export function describeGap(
  { cost, lowerBound, certificate, sizes }:
    & Pick<Model, "cost" | "lowerBound">
    & Partial<Pick<Model, "certificate" | "sizes">>,
): string {
  if (lowerBound === null) return "not certified";
  if (sizes) {
    return `${describeGap({ cost, lowerBound })} without limits on sizes`;
  }
  if (certificate?.optimal && cost <= lowerBound * (1 + 1e-6)) return "optimal";
  if (cost <= lowerBound) return "the best possible";
  const ratio = cost / lowerBound;
  if (!(ratio < 1e6)) return "no useful bound on the best possible was proven";
  const up = (value: number, digits: number) =>
    (Math.ceil(value * 10 ** digits) / 10 ** digits).toFixed(digits);
  if (ratio >= 2) return `at most ${up(ratio, 1)} times the best possible`;
  const percent = 100 * (cost - lowerBound) / lowerBound;
  const digits = percent < 0.1 ? 2 : percent < 10 ? 1 : 0;
  return `at most ${up(percent, digits)}% above the best possible`;
}
