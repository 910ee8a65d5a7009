import { LEAST_CODE_DIMS } from "../codes/codes.ts";
import {
  type Groups,
  Index,
  type Points,
  Vicinities,
} from "../kernels/core.generated.ts";
import type { Address } from "../memory/heap.ts";
import type { Scope } from "../memory/scope.ts";
import type { Team } from "../threads/team.ts";
import { layOutCodes } from "./code_panel.ts";

/** The ways to search, in the order of the kernels' `Method`. */
export const METHODS = ["dense", "bytes", "floats", "tree", "codes"] as const;
export type Method = typeof METHODS[number];

/** Below this a float32 scan is as fast; above the most, int32 sums overflow. */
const LEAST_BYTE_DIMS = 9;
const MOST_BYTE_DIMS = 32_768;
const LEAST_BYTE_RESOLUTION = 0.75;
/** With fewer queries to a target, checking float32 costs what it saves. */
const LEAST_FLOAT_QUERIES = 8;
const PROBES = 24;
/** If more than these shares of the targets need float64, the next method is faster. */
const CHALLENGED_FOR_CODES = 0.01;
const CHALLENGED_FOR_FLOATS = 0.4;
const GAP_SAMPLES = 8;
const LEAST_GAP_STEPS = 1e-6;

/** The methods worth trying, fastest first. The last is always good enough. */
function methodsFor(
  { count, dims }: Points,
  queries: number,
): Method[] {
  // A tree wins once it is several levels deeper than it has dimensions.
  if (count > 96 * 2 ** dims) return ["tree"];
  const methods: Method[] = [];
  if (count > 8 && dims >= LEAST_BYTE_DIMS && dims <= MOST_BYTE_DIMS) {
    methods.push("bytes");
    if (dims >= LEAST_CODE_DIMS) methods.push("codes");
  }
  if (queries >= LEAST_FLOAT_QUERIES * count) methods.push("floats");
  return [...methods, "dense"];
}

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
    method?: Method,
  ) {
    this.#team = team;
    this.#targets = targets;
    const methods = method ? [method] : methodsFor(targets, sample.count);
    do {
      this.#index = this.#layOut(scope, sample, methods.shift()!);
    } while (methods.length > 0 && !this.#isFineEnough(sample, methods[0]));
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

  /** Whether the index's keys tell near targets apart, so that `next` is not needed. */
  #isFineEnough(sample: Points, next: Method): boolean {
    const { address } = this.#index, targets = this.#targets;
    const { resolution, meanChallengers } = this.#team.core;
    const samples = Math.min(PROBES, sample.count);
    if (this.method === "floats") {
      return resolution(address, targets.address, targets.count, 0.01) === 1;
    }
    if (this.method === "codes" || next === "codes") {
      const share = next === "codes"
        ? CHALLENGED_FOR_CODES
        : CHALLENGED_FOR_FLOATS;
      return meanChallengers(address, sample.address, samples) <=
        2 + share * targets.count;
    }
    return resolution(address, sample.address, samples, 0.25) >=
      LEAST_BYTE_RESOLUTION;
  }

  /**
   * A grid must span the targets. The other methods only store their results in
   * units, which must not vanish in float32 beside a target that is very far.
   */
  #unitFor(
    scope: Scope,
    sample: Points,
    method: Method,
    reach: number,
  ): number {
    const step = reach / 127;
    if (method === "bytes" || method === "floats") return step;
    const gap = this.#team.core.finestGap(
      this.#targets.address,
      sample.address,
      Math.min(GAP_SAMPLES, sample.count),
      scope.f64(3),
    );
    return gap < LEAST_GAP_STEPS * step ? gap : step;
  }

  #layOut(scope: Scope, sample: Points, method: Method): Index {
    const { core, lanes } = this.#team;
    const { count, dims, address: targets } = this.#targets;
    const width = 8 * Math.ceil(count / 8);
    const scratchPerLane = core.indexScratch(width, dims);
    const common = {
      targets,
      method: METHODS.indexOf(method),
      width,
      scratch: scope.bytes(lanes * scratchPerLane),
      scratchPerLane,
    };
    if (method === "codes") {
      const { panel, unit } = layOutCodes(
        this.#team,
        scope,
        this.#targets,
        width,
      );
      return scope.struct(Index, { ...common, panel, unit, tags: 0, frame: 0 });
    }
    const frame = scope.f64(
      method === "tree" ? 2 * dims * core.treeNodes(count) : 3 * dims,
    );
    const reach = core.frameGrid(
      targets,
      sample.address,
      frame,
      frame + 8 * dims,
    );
    const index = scope.struct(Index, {
      ...common,
      unit: Math.max(this.#unitFor(scope, sample, method, reach), 1e-140),
      panel: method === "bytes"
        ? scope.i32(width * 4 * Math.ceil(dims / 16), 0)
        : scope.f64(width * dims),
      tags: scope.i32(width),
      frame,
    });
    const layOut = {
      dense: core.layOutDense,
      bytes: core.layOutBytes,
      floats: core.layOutFloats,
      tree: core.layOutTree,
    }[method];
    layOut(index.address);
    return index;
  }
}
