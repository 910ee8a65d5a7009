/** The least and the most weight of a cluster. */
export interface Limits {
  readonly least: number;
  readonly most: number;
}

/** Sums of weights may pass a limit by this share of it, as 0.1 + 0.2 passes 0.3. */
export const ROUNDING = 1e-12;

/** How far a load is outside the limits. */
export function breachOf(load: number, { least, most }: Limits): number {
  const breach = Math.max(load - most, least - load);
  return breach > ROUNDING * load ? breach : 0;
}
