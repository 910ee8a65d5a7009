// Costs and bounds as people read them.

const COST_DIGITS = 7;

export function showCost(value: number): string {
  const cost = Number(value.toPrecision(COST_DIGITS));
  return cost >= 10 ** COST_DIGITS ? cost.toExponential() : String(cost);
}

/** A bound, rounded down so that what is printed is still proven. */
export function showBound(bound: number): string {
  const nearest = showCost(bound);
  if (Number(nearest) <= bound) return nearest;
  const step = 10 ** (Math.floor(Math.log10(bound)) + 1 - COST_DIGITS);
  return showCost(Number(nearest) - step);
}
