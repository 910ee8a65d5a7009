/** A pruning radius and the approximation factor that it gives. */
export interface Constants {
  readonly delta: number;
  readonly rho: number;
}

/** A client that pays no open center is this many times its dual from one. */
const paysNone = (delta: number) => (1 + Math.sqrt(delta)) ** 2;

/** Bisects for the δ in (2, 4) at which the two worst cases are equally bad. */
function balance(paysSeveral: (delta: number) => number): Constants {
  let low = 2, high = 4;
  for (let delta = 3; low < delta && delta < high; delta = (low + high) / 2) {
    if (paysNone(delta) < paysSeveral(delta)) low = delta;
    else high = delta;
  }
  return { delta: high, rho: paysNone(high) };
}

/** The analysis of Grandoni, Ostrovsky, Rabani, Schulman and Venkat. */
export function refinedConstants(): Constants {
  return balance((delta) => delta / 4 / (delta / 2 - 1));
}

/** The earlier analysis of Ahmadian, Norouzi-Fard, Svensson and Ward. */
export function earlierConstants(): Constants {
  return balance((delta) => 1 / (delta / 2 - 1));
}
