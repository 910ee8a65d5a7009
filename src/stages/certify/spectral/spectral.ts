// k centers span k − 1 dimensions, so they leave at least the scatter matrix's
// trace less its k − 1 largest eigenvalues. Those are only estimated; a Cholesky
// factorization then proves that level · I + Σ f fᵀ is at least the matrix.
import { sum } from "../../../base/sums.ts";
import type { Bound } from "../../../base/types/witness.ts";
import type { Scope } from "../../../compute/memory/scope.ts";
import { isProvable, range } from "../common/problem.ts";
import { afterMoving, slackFor } from "../common/rounding.ts";
import type { Workshop } from "../common/workshop.ts";
import type { Scatter } from "./moments.ts";

const MOST_SWEEPS = 24;
/** A squared cosine between rows; convergence is quadratic from here. */
const SETTLED_TILT = 1e-6;

const squares = (vector: readonly number[]) => sum(vector.map((x) => x * x));

/** The eigenvectors times their eigenvalues, largest first, for a trace of 1. */
async function decompose(
  shop: Workshop,
  scope: Scope,
  { axes: { length: dims }, matrix }: Scatter,
  trace: number,
): Promise<number[][]> {
  const size = dims + dims % 2, address = scope.f64(size * size, 0);
  const rows = shop.heap.f64(address, size * size), tilts = scope.f64(size / 2);
  matrix.forEach((value, at) => {
    rows[Math.floor(at / dims) * size + at % dims] = value / trace;
  });
  const rounds = range(size - 1).map((round) => [address, size, round, tilts]);
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    const worst = shop.heap.f64(tilts, size / 2).fill(0);
    await shop.loop("rotateRows", { count: size / 2, cost: size }, ...rounds);
    if (worst.every((tilt) => tilt < SETTLED_TILT)) break;
  }
  return range(size)
    .map((i) => Array.from(rows.subarray(i * size, i * size + dims)))
    .map((row) => ({ row, length: squares(row) }))
    .sort((a, b) => b.length - a.length).map(({ row }) => row);
}

/** The first level from `guess` up, in growing steps, that is proven enough. */
function raiseLevel(
  shop: Workshop,
  scope: Scope,
  { axes: { length: dims }, matrix }: Scatter,
  factors: readonly number[][],
  guess: number,
  trace: number,
): number | null {
  const rest = matrix.map((value) => -value), room = scope.f64(dims * dims);
  for (const factor of factors) {
    for (let i = 0; i < dims; i++) {
      for (let j = 0; j <= i; j++) rest[i * dims + j] += factor[i] * factor[j];
    }
  }
  const trial = shop.heap.f64(room, dims * dims);
  for (let lift = 1e-13 * trace; lift < trace; lift *= 16) {
    trial.set(rest);
    for (let i = 0; i < dims; i++) trial[i * dims + i] += guess + lift;
    if (shop.kernels.isPositiveDefinite(room, dims)) return guess + lift;
  }
  return null;
}

/** Proves a bound from the scatter matrix of `rows` rows, if it has k axes or more. */
export async function boundBySpectrum(
  shop: Workshop,
  scatter: Scatter,
  k: number,
  { rows, isScaled }: { rows: number; isScaled: boolean },
): Promise<Bound | null> {
  const { axes, mean, matrix, magnitude, weight } = scatter, dims = axes.length;
  const trace = sum(range(dims).map((i) => matrix[i * dims + i]));
  if (k > dims || !isProvable(trace, [weight])) return null;
  const found = await shop.crew.within(async (scope) => {
    if (k === 1) return { factors: [], level: trace };
    const vectors = await decompose(shop, scope, scatter, trace);
    const guess = Math.sqrt(squares(vectors[k - 1]));
    const factors = vectors.slice(0, k - 1).map((vector) => {
      const value = Math.sqrt(squares(vector));
      const scale = value > guess
        ? Math.sqrt((value - guess) * trace) / value
        : 0;
      return vector.map((x) => x * scale);
    });
    const level = raiseLevel(
      shop,
      scope,
      scatter,
      factors,
      guess * trace,
      trace,
    );
    return level === null ? null : { factors, level };
  });
  if (!found) return null;

  // Rounding the mean, or a row as it is scaled, moves it by a share of its size.
  const blur = (4 * Number.EPSILON) ** 2 * (weight * squares(mean) + magnitude);
  const spanned = sum(found.factors.map(squares));
  const error = slackFor(rows + dims + k) * (magnitude + blur + spanned) +
    slackFor(dims + k) * dims * found.level;
  const drift = isScaled ? 4 * Math.sqrt(blur * (magnitude + blur)) : 0;
  const level = found.level + 2 * error + drift;
  const left = trace - spanned - (k - 1) * level - 2 * k * error;
  const value = afterMoving(Math.max(0, left), isScaled ? blur : 0);
  const term = { axes, origin: mean, level, factors: found.factors };
  return { value, terms: [{ kind: "spectral", ...term }] };
}
