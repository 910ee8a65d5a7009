// The stored form of a proof: types only, as the verifier may share no code.
// docs/internals/bounds.md gives the inequality behind each kind.

/** Duals under which no center anywhere is paid more than `price`. */
export interface BoxProof {
  readonly alphas: readonly number[];
  readonly price: number;
  /** The number of boxes that showed it, which limits a verifier's search. */
  readonly boxes: number;
}

/** Coordinate axes, counted from 0 over all feature values of a row. */
interface OnAxes {
  readonly axes: readonly number[];
}

export interface BoxesTerm extends OnAxes, BoxProof {
  readonly kind: "boxes";
}

/** A box proof for one point per occupied grid cell, in order of first use. */
export interface GridTerm extends OnAxes, BoxProof {
  readonly kind: "grid";
  /** The side of a cell on each axis, before any scaling. */
  readonly steps: readonly number[];
  readonly points: readonly (readonly number[])[];
}

/** Duals for some of the rows, under which no row is paid more than `price`. */
export interface RowsPart {
  readonly rows: readonly number[];
  /** Each row takes part with its weight divided by this. */
  readonly copies: readonly number[];
  readonly betas: readonly number[];
  readonly rebates: readonly number[];
  readonly price: number;
}

export interface RowsTerm extends OnAxes {
  readonly kind: "rows";
  readonly parts: readonly RowsPart[];
}

/** level · I + Σ f fᵀ over the factors is at least the scatter matrix. */
export interface SpectralTerm extends OnAxes {
  readonly kind: "spectral";
  /** A point near the mean, to take moments about. */
  readonly origin: readonly number[];
  readonly level: number;
  readonly factors: readonly (readonly number[])[];
}

/** On one axis, the least total of cost and prices can be computed outright. */
export interface ExactTerm extends OnAxes {
  readonly kind: "exact";
  /** A price per cluster at which k clusters are best. */
  readonly price: number;
  /** The fitted centers, after any scaling. */
  readonly centers: readonly number[];
}

/** A bound on the cost along some coordinate axes. */
export type Term = BoxesTerm | GridTerm | RowsTerm | SpectralTerm | ExactTerm;

/** Terms that share no axis, so that their bounds add. */
export interface Witness {
  readonly terms: readonly Term[];
}

/** Terms, and the sum of what they prove. */
export interface Bound extends Witness {
  readonly value: number;
}
