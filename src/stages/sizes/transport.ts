// For fixed centers, limits on sizes make a transportation problem. Its duals are
// one price per cluster, and each point goes where cost plus price is least.

import { Points } from "../../compute/kernels/core.generated.ts";
import {
  Arc,
  Lists,
  type Network,
  SIZES,
  type SizesKernels,
} from "../../compute/kernels/sizes.generated.ts";
import type { Scope } from "../../compute/memory/scope.ts";
import type { PointFields } from "../../compute/points/points.ts";
import type { Team } from "../../compute/threads/team.ts";
import type { Limits } from "./limits.ts";
import { allocateNetwork } from "./network.ts";
import { gapsOf, medianMargin, nudge, totalGap } from "./nudge.ts";
import { searchPriced } from "./priced_search.ts";
import { spill } from "./spill.ts";

/** A pause in routing, in which a cancellation is seen. */
const PAUSE_WORK = 2e7;
/** Up to this work per point, trying every center beats building an index. */
const MOST_PLAIN_SCAN = 350;
/** Rounding leaves sums of weights this far out, as a share of a mean load. */
const DUST = 1e-10;
const ALLOT_WORK = 2;
/** Nudges are tried where paths would take as long as so many of them. */
const LEAST_NUDGES = 20;
/** A price may rise by so many times the span of a list before lists are renewed. */
const LEEWAY = 2;
const MOST_LEEWAYS = 10;
const LEAST_NUDGED = 30_000;
const MOST_NUDGE_ROUNDS = 4;
const MOST_PROOFS = 200;

function listLength(count: number, dims: number): number {
  return dims <= 3 || count > 2e6 ? 4 : dims < 32 ? 5 : 8;
}

/** The room that a `Transport` takes, near enough. */
export function transportBytes(count: number, dims: number): number {
  return count * listLength(count, dims) * (20 + Arc.bytes);
}

/** Shares divisible points among clusters, with prices that carry over. */
export class Transport {
  readonly team: Team;
  readonly points: Points;
  readonly centers: Points;
  limits: Limits;
  readonly length: number;
  /** `length` entries per point. */
  readonly ids: Int32Array;
  readonly costs: Float64Array;
  readonly flows: Float64Array;
  readonly prices: Float64Array;
  readonly loads: Float64Array;
  readonly meanLoad: number;
  /** Roughly the nanoseconds so far, counted and never timed. */
  work = 0;
  /** How often the centers have moved since the lists were renewed. */
  age = Infinity;
  readonly #kernels: SizesKernels;
  readonly #lists: Lists;
  readonly #network: Network;
  readonly #sums: number;
  #reach = 0;
  /** What paths took of late to close one unit of the gaps. */
  #workPerGap: number;

  constructor(
    team: Team,
    scope: Scope,
    points: PointFields,
    centers: Points,
    limits: Limits,
  ) {
    const { heap } = team, { count, dims } = points, k = centers.count;
    const length = this.length = Math.min(k, listLength(count, dims));
    const entries = count * length;
    this.team = team;
    this.points = scope.struct(Points, points);
    this.centers = centers;
    this.limits = limits;
    this.#kernels = team.kernels(SIZES);
    const lists = this.#lists = scope.struct(Lists, {
      points: this.points.address,
      centers: centers.address,
      length,
      ids: scope.i32(entries, -1),
      costs: scope.f64(entries),
      flows: scope.f64(entries, 0),
      prices: scope.f64(k + 1, 0),
      loads: scope.f64(k),
    });
    this.#network = allocateNetwork(scope, lists, count, k);
    this.#sums = scope.f64(k * dims);
    this.ids = heap.i32(lists.ids, entries);
    this.costs = heap.f64(lists.costs, entries);
    this.flows = heap.f64(lists.flows, entries);
    this.prices = heap.f64(lists.prices, k + 1);
    this.loads = heap.f64(lists.loads, k);
    const weights = points.weights ? heap.f64(points.weights, count) : null;
    this.meanLoad = (weights?.reduce((sum, it) => sum + it) ?? count) / k;
    this.#workPerGap = 100 * count / this.meanLoad;
  }

  /** To be called when the centers have moved. */
  measure(): void {
    this.age++;
    const loop = this.#loop(this.points.count, this.length);
    this.team.eachIn(SIZES, "measureLists", loop, this.#lists.address);
  }

  /** Renews the lists. If `isExact`, each then holds its point's cheapest cluster. */
  relist(isExact = false): void {
    const { team, points, centers, prices } = this, k = centers.count;
    const offer = (start: number, count: number, ids: number, each: number) =>
      team.eachIn(
        SIZES,
        "offerClusters",
        this.#loop(count, each + 2 * this.length),
        this.#lists.address,
        start,
        ids,
        each,
      );
    this.age = 0;
    if (k <= 8 || k * (3 + points.dims / 3) <= MOST_PLAIN_SCAN) {
      return offer(0, points.count, 0, k);
    }
    const each = isExact ? 1 : this.length;
    this.work += this.#relistWork;
    searchPriced(
      team,
      points,
      centers,
      prices,
      each,
      (start, count, ids) => offer(start, count, ids, each),
    );
  }

  /** Sends each point where it is cheapest, and returns how many moved. */
  allot(): number {
    this.work += ALLOT_WORK * this.ids.length + 2_000;
    return this.#kernels.allot(this.#lists.address);
  }

  /** Whether the prices alone keep every load within the limits. */
  isWithinLimits(): boolean {
    const { least, most } = this.limits;
    this.allot();
    return this.loads.every((load) => load >= least && load <= most);
  }

  /**
   * Finds the cheapest shares that the lists allow, to within `slack` of a mean
   * load. Returns whether those that it had were the cheapest already.
   */
  solve(slack = 0): boolean {
    const allowed = Math.max(slack, DUST) * this.meanLoad;
    const moved = this.allot(), before = this.work;
    // Lists hold only near their prices. Far from those, they ask wild ones.
    const isWhole = this.length === this.centers.count;
    let leeway = !isWhole && LEEWAY * medianMargin(this, this.length - 1) ||
      Infinity;
    if (this.ids.length >= LEAST_NUDGED) this.#nudge(leeway);
    for (let tries = 1; !this.#route(allowed, leeway); tries++) {
      if (leeway === Infinity) {
        spill(this, allowed);
        return false;
      }
      leeway *= tries < MOST_LEEWAYS ? 2 : Infinity;
      this.relist();
      this.allot();
    }
    return moved === 0 && this.work === before;
  }

  /** Nudges the prices, also with new lists, while that is cheaper than paths. */
  #nudge(leeway: number): void {
    const worthwhile = ALLOT_WORK * this.ids.length / this.#workPerGap;
    for (let round = 0, before = Infinity; round < MOST_NUDGE_ROUNDS; round++) {
      const gap = totalGap(gapsOf(this));
      if (gap <= LEAST_NUDGES * worthwhile || gap > 0.7 * before) return;
      if (round > 0) {
        if (gap * this.#workPerGap < this.#relistWork) return;
        this.relist();
        this.allot();
      }
      nudge(this, worthwhile, leeway / 2);
      before = gap;
    }
  }

  /** Returns whether paths were found for every excess above `allowed`. */
  #route(allowed: number, leeway: number): boolean {
    const { prices, limits } = this, k = this.centers.count;
    const { address, quotas, excess } = this.#network, { heap } = this.team;
    const gap = totalGap(gapsOf(this));
    const before = prices.slice(), workBefore = this.work;
    this.#kernels.openNetwork(
      address,
      limits.least,
      limits.most,
      this.#reach,
      leeway,
    );
    for (let work = Infinity; work >= PAUSE_WORK; this.work += work) {
      this.team.throwIfCancelled();
      work = this.#kernels.route(address, allowed, PAUSE_WORK);
    }
    if (gap > allowed && this.work > workBefore) {
      // The graph is built however few the paths are.
      const paths = this.work - workBefore - ALLOT_WORK * this.ids.length;
      this.#workPerGap = Math.max(1, paths) / gap;
    }
    let rise = 0;
    heap.f64(quotas, k).forEach((quota, c) => {
      rise = Math.max(rise, prices[c] - before[c]);
      const price = prices[c] - prices[k];
      const isBound = price > 0 ? quota >= limits.most : quota <= limits.least;
      prices[c] = isBound ? price : 0;
    });
    prices[k] = 0;
    if (rise > 0) this.#reach = 2 * rise;
    return heap.f64(excess, k + 1).every((it) => it <= allowed);
  }

  /** Solves until no point has a cheaper cluster among all, which proves the optimum. */
  solveFully(): void {
    this.solve();
    for (let round = 0; round < MOST_PROOFS; round++) {
      this.relist(true);
      if (this.solve()) return;
    }
  }

  /** The cost, and each cluster's weighted sum of offsets from its center. */
  sumOffsets(): { cost: number; sums: Float64Array } {
    const { count, dims } = this.centers;
    this.work += this.ids.length + this.points.count * (5 + dims / 2);
    return {
      cost: this.#kernels.sumOffsets(this.#lists.address, this.#sums),
      sums: this.team.heap.f64(this.#sums, count * dims),
    };
  }

  /** The squared distance from any point to any center. */
  cost(point: number, cluster: number): number {
    return this.#kernels.costOf(this.#lists.address, point, cluster);
  }

  get #relistWork(): number {
    const { count, dims } = this.points;
    return count * (60 + this.centers.count * (1 + dims / 40));
  }

  #loop(count: number, distances: number): { count: number; cost: number } {
    const cost = distances * (3 + this.points.dims / 3);
    this.work += count * cost;
    return { count, cost };
  }
}
