import { F64s } from "../../../compute/kernels/lib/arrays.as.ts";
import { Simd } from "../../../compute/kernels/lib/simd.as.ts";
import { Vectors } from "../../../compute/kernels/lib/vectors.as.ts";

/**
 * One round of one-sided Jacobi rotations on a square matrix of even size. Each
 * item makes two rows orthogonal, and raises its `tilts` entry to their squared
 * cosine before. The rounds 0 to size − 2 pair every row with every other.
 */
export function rotateRows(
  from: i32,
  to: i32,
  _lane: i32,
  matrix: F64s,
  size: i32,
  round: i32,
  tilts: F64s,
): void {
  const last = size - 1;
  for (let item = from; item < to; item++) {
    const i = (round + item) % last;
    const j = item == 0 ? last : (round + last - item) % last;
    const x = matrix.from(min(i, j) * size), y = matrix.from(max(i, j) * size);
    const xx = Vectors.dot(x, x, size), yy = Vectors.dot(y, y, size);
    const xy = Vectors.dot(x, y, size), tilt = xy * xy / (xx * yy);
    if (!(tilt > 1e-24 && min(xx, yy) > 1e-60)) continue;
    tilts[item] = max(tilts[item], tilt);
    const ratio = (yy - xx) / (2 * xy);
    const tangent = copysign(1.0, ratio) /
      (abs(ratio) + sqrt(1 + ratio * ratio));
    const cosine = 1 / sqrt(1 + tangent * tangent), sine = cosine * tangent;
    // The longer row goes first, which speeds convergence.
    const longer = xx >= yy ? x : y, shorter = xx >= yy ? y : x;
    const c = f64x2.splat(cosine), s = f64x2.splat(sine), minus = f64x2.neg(s);
    for (let at = 0; at < size; at += 2) {
      const p = x.vector(at), q = y.vector(at);
      longer.setVector(at, Simd.madd(minus, q, f64x2.mul(c, p)));
      shorter.setVector(at, Simd.madd(s, p, f64x2.mul(c, q)));
    }
  }
}

/**
 * Whether a Cholesky factorization of the lower triangle finds only positive
 * pivots. It overwrites the triangle.
 */
export function isPositiveDefinite(matrix: F64s, size: i32): bool {
  for (let i = 0; i < size; i++) {
    const row = matrix.from(i * size);
    for (let j = 0; j < i; j++) {
      const other = matrix.from(j * size);
      row[j] = (row[j] - Vectors.dot(row, other, j)) / other[j];
    }
    const pivot = row[i] - Vectors.dot(row, row, i);
    if (!(pivot > 0)) return false;
    row[i] = sqrt(pivot);
  }
  return true;
}
