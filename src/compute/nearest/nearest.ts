import {
  type Groups,
  Index,
  type Points,
  Vicinities,
} from "../kernels/core.generated.ts";
import type { Address } from "../memory/heap.ts";
import type { Scope } from "../memory/scope.ts";
import type { Team } from "../threads/team.ts";
import { chooseIndex, type Use } from "./choose_index.ts";
import { layOutIndex, type Method, METHODS } from "./lay_out.ts";

/** For each query, `length` int32 target numbers and their float64 costs. */
export interface NeighbourLists {
  readonly length: number;
  readonly ids: Address;
  readonly costs: Address;
  /** Float64 per query: no target outside its list is nearer than this. */
  readonly horizons: Address;
}

/** Finds the targets near each query. The targets must not move meanwhile. */
export class Nearest {
  readonly #team: Team;
  readonly #targets: Points;
  readonly #index: Index;

  /** `sample` is typical of the queries, and guides the choice of method. */
  constructor(
    team: Team,
    scope: Scope,
    targets: Points,
    sample: Points,
    way: Use | Method = "exact",
  ) {
    this.#team = team;
    this.#targets = targets;
    this.#index = way === "exact" || way === "shortlists"
      ? chooseIndex(team, scope, targets, sample, way)
      : layOutIndex(team, scope, targets, sample, way);
  }

  get method(): Method {
    return METHODS[this.#index.method];
  }

  /** The length that a shortlist distance of 1 stands for. */
  get unit(): number {
    return this.#index.unit;
  }

  /** The typical error of a shortlist distance, in units. */
  get noise(): number {
    if (this.method === "floats") {
      return this.#team.core.floatError(this.#index.address, 0);
    }
    // Rounding to steps of 1 and of 2 has the variances 1/12 and 4/12.
    return this.method === "bytes" ? Math.sqrt(5 / 12) : 0;
  }

  /** Writes each query's exact nearest target and its squared distance. */
  closest(queries: Points, ids: Address, costs: Address): void {
    this.#team.each(
      "findClosest",
      this.#loopSize(queries, 1),
      this.#index.address,
      queries.address,
      ids,
      costs,
    );
  }

  /** As `closest`, for the `length` nearest targets in order, which must exist. */
  ranked(queries: Points, length: number, ids: Address, costs: Address): void {
    this.#team.each(
      "findRanked",
      this.#loopSize(queries, 2 * length),
      this.#index.address,
      queries.address,
      length,
      ids,
      costs,
    );
  }

  /** Writes up to 8 estimated near targets per query, with float32 distances. */
  shortlists(
    queries: Points,
    length: number,
    ids: Address,
    distances: Address,
  ): void {
    this.#team.each(
      "findShortlists",
      this.#loopSize(queries, 0),
      this.#index.address,
      queries.address,
      length,
      ids,
      distances,
    );
  }

  /**
   * As `shortlists`, for the 8-bit method. A member of group g sees only the
   * `size` targets nearest to target g, which is a multiple of 8 from 16 on.
   */
  shortlistsNearby(
    queries: Points,
    members: Groups,
    size: number,
    length: number,
    ids: Address,
    distances: Address,
  ): void {
    using scope = this.#team.scope();
    const { lanes } = this.#team, { count, dims } = this.#targets;
    const vicinities = scope.struct(Vicinities, {
      members: members.address,
      size,
      neighbours: this.neighbours(scope, this.#targets, size).ids,
      panels: scope.i32(lanes * size * 4 * Math.ceil(dims / 16)),
      tags: scope.i32(lanes * size),
    });
    this.#team.each(
      "findShortlistsNearby",
      { count, cost: size * dims * (0.25 + queries.count / count / 30) },
      this.#index.address,
      queries.address,
      vicinities.address,
      length,
      ids,
      distances,
    );
  }

  /** Sorted lists with exact costs, of `wanted` targets or all there are. */
  neighbours(scope: Scope, queries: Points, wanted: number): NeighbourLists {
    const length = Math.min(wanted, this.#targets.count);
    const ids = scope.i32(queries.count * length);
    const costs = scope.f64(queries.count * length);
    const horizons = scope.f64(queries.count);
    this.#team.each(
      "findNeighbours",
      this.#loopSize(queries, length),
      this.#index.address,
      queries.address,
      length,
      ids,
      costs,
      horizons,
    );
    return { length, ids, costs, horizons };
  }

  #loopSize({ count, dims }: Points, exactCosts: number) {
    const { method, width } = this.#index;
    const scan = dims *
      [width / 6, width / 80, width / 12, 60, width / 70][method];
    return { count, cost: 20 + scan + exactCosts * (40 + dims / 4) };
  }
}
