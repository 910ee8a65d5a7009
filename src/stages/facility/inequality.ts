/** The paper's per-client inequality, as it stood on one run. */
export interface Inequality {
  /** The factor that is proven for this δ. */
  readonly rho: number;
  /** The largest cost / (α − payments to the open centers) of any row. */
  readonly worstRatio: number;
  /** Whether every row's ratio is at most `rho`, up to rounding. */
  readonly holds: boolean;
}

/** Duals carry this relative error, at most, from the sums that timed them. */
const ROUNDING = 1e-9;

/**
 * The factor for δ > 2: the worse of a client that pays no open center and one
 * that pays two. Centers that share a client conflict at δ = 4 already.
 */
export function rhoFor(delta: number): number {
  const reach = Math.min(delta, 4);
  return Math.max((1 + Math.sqrt(reach)) ** 2, reach / (2 * reach - 4));
}

/** Serves each row from its nearest center, and checks the inequality on it. */
export function serve(
  rows: readonly ArrayLike<number>[],
  centers: readonly number[][],
  alphas: Float64Array,
  delta: number,
): { labels: number[]; costs: number[]; inequality: Inequality } {
  const rho = rhoFor(delta), labels: number[] = [], costs: number[] = [];
  let worstRatio = 0, holds = true;
  rows.forEach((row, j) => {
    let label = 0, cost = Infinity, unspent = alphas[j];
    centers.forEach((center, c) => {
      let apart = 0;
      for (let i = 0; i < row.length; i++) apart += (row[i] - center[i]) ** 2;
      if (apart < cost) [label, cost] = [c, apart];
      unspent -= Math.max(0, alphas[j] - apart);
    });
    // Paying one center leaves just its cost, which subtraction would round away.
    const allowed = unspent + ROUNDING * alphas[j];
    if (cost > 0) worstRatio = Math.max(worstRatio, cost / allowed);
    holds &&= cost <= rho * allowed;
    labels.push(label);
    costs.push(cost);
  });
  return { labels, costs, inequality: { rho, worstRatio, holds } };
}
