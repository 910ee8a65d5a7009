import {
  CODE_LEVELS,
  encodePoints,
  FACT,
  factOfEach,
  frameCodes,
  weightsOf,
} from "../../compute/codes/codes.ts";
import { type CodeGrid, Codes } from "../../compute/kernels/core.generated.ts";
import type { Heap } from "../../compute/memory/heap.ts";
import type { Scope } from "../../compute/memory/scope.ts";
import type { PointFields } from "../../compute/points/points.ts";
import type { Team } from "../../compute/threads/team.ts";

/** Beyond these, float32 could not follow a row through a mean, or add up weights. */
const MOST_SQUARES = 1e10;
const MOST_WEIGHT_RATIO = 1e15;

/** Rows as codes on one grid. */
export interface CodedRows {
  readonly codes: Codes;
  readonly grid: CodeGrid;
  readonly dims: number;
}

/**
 * Gives the codes weights of their own, of at most 1. Returns null if the rows
 * or their weights range too widely for the steps on codes.
 */
export function admitCodes(scope: Scope, rows: CodedRows): CodedRows | null {
  const { heap } = scope, { codes } = rows;
  const facts = heap.f32(codes.facts, FACT.size * codes.count);
  for (let at = 0; at < facts.length; at += FACT.size) {
    if (
      facts[at + FACT.squares] > MOST_SQUARES ||
      facts[at + FACT.error] === Infinity
    ) return null;
  }
  if (!codes.weights) return rows;
  const given = weightsOf(heap, codes),
    most = given.reduce((a, b) => Math.max(a, b));
  if (given.some((weight) => weight * MOST_WEIGHT_RATIO < most)) return null;
  const weights = scope.copyOf(given.map((weight) => weight / most));
  return { ...rows, codes: scope.struct(Codes, { ...codes, weights }) };
}

/** The points as codes, or null as in `admitCodes`. */
export function encodeRows(
  team: Team,
  points: PointFields,
  owner: Scope = team.scope(),
): CodedRows | null {
  const grid = frameCodes(owner, points);
  const codes = encodePoints(team, owner, points, grid, CODE_LEVELS.query);
  const admitted = admitCodes(owner, { codes, grid, dims: points.dims });
  if (!admitted) owner[Symbol.dispose]();
  return admitted;
}

/** Whether more than `limit` codes differ. If not, a summary of that size loses nothing. */
export function haveMoreKinds(
  heap: Heap,
  codes: Codes,
  limit: number,
): boolean {
  const errors = factOfEach(heap, codes, FACT.error), kinds = new Set<number>();
  return factOfEach(heap, codes, FACT.squares).some((squares, i) =>
    kinds.add(squares * Math.PI + errors[i]).size > limit
  );
}
