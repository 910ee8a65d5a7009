/**
 * A bound on the relative error of a float64 sum of `terms` products, sixteen
 * times what the verifier allows itself, so that it accepts what is proven here.
 */
export function slackFor(terms: number): number {
  return 16 * (terms + 8) * Number.EPSILON;
}

/** Σ w · dual − k · price, less all that rounding could have added. */
export function dualValue(
  weights: ArrayLike<number>,
  duals: readonly ArrayLike<number>[],
  outlay: number,
  slack: number,
): number {
  let sum = -outlay, magnitude = outlay;
  for (const dual of duals) {
    for (let j = 0; j < weights.length; j++) {
      sum += weights[j] * dual[j];
      magnitude += weights[j] * Math.abs(dual[j]);
    }
  }
  return Math.max(0, sum - slack * magnitude);
}

/**
 * What is left of a bound when the points move by a total weighted squared
 * distance of `moved`: the root of a cost obeys the triangle inequality.
 */
export function afterMoving(bound: number, moved: number): number {
  const root = Math.sqrt(bound) * (1 - slackFor(0)) - Math.sqrt(moved);
  return root > 0 ? root * root : 0;
}
