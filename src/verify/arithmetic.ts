/** A row or a point, and its weight. */
export interface Weighted {
  readonly x: readonly number[];
  readonly w: number;
}

/** Checks one term. It is shown every row, and then says what it has proven. */
export interface Checker {
  /** `row` is on the term's axes, and `raw` is the same before any scaling. */
  add(row: Weighted, raw: readonly number[]): void;
  finish(k: number, pause: Pause): number | Promise<number>;
}

/** Reports some work. Now and then it returns a promise, to let an abort in. */
export type Pause = (work: number) => Promise<void> | undefined;

/** Twice the usual bound on the relative error of a sum of so many products. */
export function roundoff(terms: number): number {
  return (terms + 8) * Number.EPSILON;
}

export function distance(x: readonly number[], y: readonly number[]): number {
  let total = 0;
  for (let i = 0; i < x.length; i++) total += (x[i] - y[i]) * (x[i] - y[i]);
  return total;
}

/** At most the exact sum of values that each carry the relative error `error`. */
export function sumDown(values: readonly number[], error: number): number {
  const total = values.reduce((sum, value) => sum + value, 0);
  return total - error * values.reduce((sum, v) => sum + Math.abs(v), 0);
}
