// A weighted sample of a stream of wide rows, as codes in a fixed room.

import { hash } from "../../base/random.ts";
import { sum } from "../../base/sums.ts";
import {
  allocateCodes,
  bytesPerCode,
  CODE_LEVELS,
  encodeInto,
  encodePoints,
  FACT,
  factOfEach,
  frameCodes,
  strideFor,
  weightsOf,
} from "../../compute/codes/codes.ts";
import { type CodeGrid, Codes } from "../../compute/kernels/core.generated.ts";
import type { Scope } from "../../compute/memory/scope.ts";
import { pickPoints, type PointFields } from "../../compute/points/points.ts";
import type { Team } from "../../compute/threads/team.ts";
import { admitCodes, type CodedRows } from "./rows.ts";

/** The share of a full sample that is kept, to make room. */
const KEPT_SHARE = 0.92;
/** Rows are packed only if rounding is no more than this share of their spread. */
const MOST_PACKED_NOISE = 0.04;
const PACKING_TRIALS = 512;

/** The rows that fit, as bytes and packed. */
export interface ReservoirPlan {
  readonly capacity: number;
  /** Null if that many are no gain. */
  readonly packedCapacity: number | null;
  readonly seed: number;
}

/** A finished sample, whose weights stand for all rows. */
export interface RowSample extends CodedRows {
  /** Per row: for how many rows of the stream it stands. */
  readonly multiples: Float64Array;
}

/** Writes the codes and the weights of a block to room from `Reservoir.allocate`. */
export function encodeBlock(
  team: Team,
  block: PointFields,
  grid: CodeGrid,
  into: Codes,
): void {
  encodeInto(team, block, grid, into);
  const weights = team.heap.f64(into.weights, block.count);
  if (block.weights) weights.set(team.heap.f64(block.weights, block.count));
  else weights.fill(1);
}

function packsWell(team: Team, rows: PointFields, grid: CodeGrid): boolean {
  using scope = team.scope();
  const count = Math.min(PACKING_TRIALS, rows.count);
  const chosen = Array.from(
    { length: count },
    (_, i) => Math.floor(i * rows.count / count),
  );
  const tried = pickPoints(scope, rows, chosen);
  const codes = encodePoints(team, scope, tried, grid, CODE_LEVELS.packed);
  const noise = sum(factOfEach(team.heap, codes, FACT.error).map((e) => e * e));
  return noise <=
    MOST_PACKED_NOISE * sum(factOfEach(team.heap, codes, FACT.squares));
}

/**
 * Each row draws a priority, which is lower the heavier and the farther out it
 * is. The sample is the rows below a threshold, which falls when room runs out.
 */
export class Reservoir {
  readonly grid: CodeGrid;
  readonly #team: Team;
  readonly #dims: number;
  readonly #levels: number;
  readonly #seed: number;
  readonly #priorities: Float64Array;
  #store: Codes | undefined;
  #count = 0;
  #seen = 0;
  #threshold = Infinity;

  /** The first rows set the grid. The room is taken only once rows are added. */
  constructor(
    team: Team,
    first: PointFields,
    { capacity, packedCapacity, seed }: ReservoirPlan,
  ) {
    this.grid = frameCodes(team.scope(), first);
    const isPacked = packedCapacity !== null &&
      packsWell(team, first, this.grid);
    this.#team = team;
    this.#dims = first.dims;
    this.#levels = isPacked ? CODE_LEVELS.packed : CODE_LEVELS.query;
    this.#seed = seed;
    this.#priorities = new Float64Array(isPacked ? packedCapacity : capacity);
  }

  /** Room for `count` codes of this sample's kind. */
  allocate(scope: Scope, count: number): Codes {
    const shape = {
      count,
      stride: strideFor(this.#dims),
      levels: this.#levels,
    };
    return allocateCodes(scope, { ...shape, weights: scope.f64(count) });
  }

  /** Offers the next rows of the stream. */
  add(block: Codes): void {
    const offered = this.#sizesOf(block).map((size) =>
      (hash(this.#seed, this.#seen++) + 1) / 2 ** 32 / size
    );
    const priorities = this.#priorities,
      held = priorities.subarray(0, this.#count);
    const store = this.#store ??= this.allocate(
      this.#team.scope(),
      priorities.length,
    );
    const admitted = offered.filter((priority) => priority < this.#threshold);
    if (held.length + admitted.length > priorities.length) {
      const all = new Float64Array(held.length + admitted.length);
      all.set(held);
      all.set(admitted, held.length);
      this.#threshold = all.sort()[Math.floor(KEPT_SHARE * priorities.length)];
      this.#count = 0;
      this.#append(store, held);
    }
    this.#append(block, offered);
  }

  /** The sample, or null as in `admitCodes`. */
  finish(): RowSample | null {
    const { heap } = this.#team, scope = this.#team.scope();
    const codes = scope.struct(Codes, { ...this.#store!, count: this.#count });
    const multiples = this.#sizesOf(codes).map((size) =>
      Math.max(1, 1 / (this.#threshold * size))
    );
    weightsOf(heap, codes).forEach((weight, i, all) =>
      all[i] = weight * multiples[i]
    );
    const rows = admitCodes(scope, {
      codes,
      grid: this.grid,
      dims: this.#dims,
    });
    return rows && { ...rows, multiples };
  }

  #sizesOf(codes: Codes): Float64Array {
    const { heap } = this.#team,
      squares = factOfEach(heap, codes, FACT.squares);
    const errors = factOfEach(heap, codes, FACT.error);
    // A row too far to encode has an infinite error, and is sure to be kept.
    return weightsOf(heap, codes).map((weight, i) =>
      weight * (1 + squares[i] + errors[i] ** 2)
    );
  }

  /** Copies the rows below the threshold to the end of the sample, in order. */
  #append(from: Codes, priorities: Float64Array): void {
    using scope = this.#team.scope();
    const chosen: number[] = [], store = this.#store!, at = this.#count;
    priorities.forEach((priority, i) => {
      if (priority >= this.#threshold) return;
      chosen.push(i);
      this.#priorities[this.#count++] = priority;
    });
    const end = scope.struct(Codes, {
      ...store,
      bytes: store.bytes + at * bytesPerCode(store),
      facts: store.facts + 4 * FACT.size * at,
      weights: store.weights + 8 * at,
    });
    this.#team.core.pickCodes(
      0,
      chosen.length,
      0,
      from.address,
      scope.intsOf(chosen),
      end.address,
    );
  }
}
