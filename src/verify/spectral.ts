// k centers span k − 1 dimensions, which hold at most the k − 1 largest
// eigenvalues of the scatter matrix S. If level · I + Σ f fᵀ − S is positive
// definite, those sum to at most (k − 1) · level + Σ |f|².
import type { SpectralTerm } from "../base/types/witness.ts";
import { type Checker, roundoff } from "./arithmetic.ts";
import { demand } from "./refusal.ts";

/** Adds scale · x xᵀ to a lower triangle. */
function addSquare(
  triangle: Float64Array[],
  scale: number,
  x: ArrayLike<number>,
) {
  for (let i = 0; i < x.length; i++) {
    const row = triangle[i], factor = scale * x[i];
    for (let j = 0; j <= i; j++) row[j] += factor * x[j];
  }
}

/** Whether a Cholesky factorization, done in place, finds only positive pivots. */
function factorizes(triangle: Float64Array[]): boolean {
  return triangle.every((row, i) => {
    for (let j = 0; j <= i; j++) {
      let rest = row[j];
      for (let at = 0; at < j; at++) rest -= row[at] * triangle[j][at];
      row[j] = j < i ? rest / triangle[j][j] : Math.sqrt(rest);
    }
    return row[i] > 0;
  });
}

export function checkSpectral(term: SpectralTerm): Checker {
  const { axes: { length: dims }, origin, level, factors } = term;
  demand(
    [origin, ...factors].every(({ length }) => length === dims),
    "its factors do not match its axes",
  );
  const triangle = origin.map((_, i) => new Float64Array(i + 1));
  const trace = () => triangle.reduce((sum, row, i) => sum + row[i], 0);
  const sums = new Float64Array(dims), offset = new Float64Array(dims);
  let weight = 0, rows = 0;
  return {
    add({ x, w }) {
      for (let i = 0; i < dims; i++) {
        sums[i] += w * (offset[i] = x[i] - origin[i]);
      }
      addSquare(triangle, -w, offset);
      weight += w;
      rows++;
    },
    finish(k) {
      const magnitude = -trace();
      addSquare(triangle, weight, sums.map((sum) => sum / weight));
      const scatter = -trace();
      for (const factor of factors) addSquare(triangle, 1, factor);
      const spanned = factors.flat().reduce((sum, f) => sum + f * f, 0);
      // Covers the sums' error and Cholesky's backward error, in the 2-norm.
      const error = 4 * roundoff(rows + dims + factors.length) *
          (magnitude + spanned) + roundoff(dims) * dims * level;
      triangle.forEach((row, i) => row[i] += level - error);
      demand(
        factorizes(triangle),
        "its factors do not cover the rows' scatter",
      );
      const outlay = (k - 1) * level + spanned;
      return scatter - error - outlay * (1 + roundoff(dims * factors.length));
    },
  };
}
