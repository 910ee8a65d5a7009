// A clustering of codes, and the steps that lower its cost.

import {
  allocateCodes,
  CODE_LEVELS,
  countUp,
  weightsOf,
} from "../../compute/codes/codes.ts";
import {
  Clusters,
  type Codes,
  type Groups,
} from "../../compute/kernels/core.generated.ts";
import type { Address } from "../../compute/memory/heap.ts";
import type { Scope } from "../../compute/memory/scope.ts";
import { groupByLabel } from "../../compute/points/groups.ts";
import type { Team } from "../../compute/threads/team.ts";
import { type Means, meansAsQueries } from "./means.ts";

/** Centers on a row's shortlist, as in the kernels. */
export const SHORTLIST = 8;
/** Moves are made, and the centers' codes renewed, after so many rows a center. */
const BATCH_ROWS_PER_CENTER = 8;
const LEAST_BATCH_ROWS = 2_048;
/** Resting rows are looked at again every so many sweeps. */
const SWEEPS_AT_REST = 4;
const RANKED_ROWS = 8_192;
/** Joining a cluster this heavy costs just the squared distance. */
const IMMOVABLE = 1e30;

/** The sphere on which all rows lie, and centers must. In a grid's units. */
export interface Sphere {
  /** The float32 offsets of its middle. */
  readonly pole: Address;
  readonly radius: number;
}

export class Partition implements Disposable {
  readonly team: Team;
  readonly rows: Codes;
  readonly means: Means;
  /** The means' codes. */
  readonly centers: Codes;
  readonly clusters: Clusters;
  readonly #scope: Scope;
  readonly #everyRow: Address;
  readonly #everyCenter: Address;

  /**
   * Moves the means and the int32 labels in place. The first step is `adopt` to
   * set the labels from the means, or `recenter` for the other way.
   */
  constructor(
    team: Team,
    rows: Codes,
    means: Means,
    labels: Address,
    sphere: Sphere | null = null,
  ) {
    const scope = this.#scope = team.scope(),
      { count, stride } = rows,
      k = means.count;
    const scratchPerLane = team.core.clustersScratch(k, stride);
    this.team = team;
    this.rows = rows;
    this.means = means;
    this.centers = allocateCodes(scope, {
      ...means,
      levels: CODE_LEVELS.target,
    });
    this.#everyRow = countUp(scope, count);
    this.#everyCenter = countUp(scope, k);
    this.clusters = scope.struct(Clusters, {
      rows: rows.address,
      labels,
      means: means.values,
      centers: this.centers.address,
      sizes: scope.i32(k),
      isStale: scope.bytes(k),
      bends: scope.f32(2 * k),
      pole: sphere?.pole ?? 0,
      radius: sphere?.radius ?? 0,
      shortlists: scope.i32(SHORTLIST * count),
      leaveCosts: scope.f32(count),
      joinCosts: scope.f32(count),
      scratch: scope.f32((team.lanes + 1) * scratchPerLane),
      scratchPerLane,
    });
  }

  /** Gives each row to its nearest center, with its squared distance in `joinCosts`. */
  adopt(): void {
    const { team, clusters, means } = this;
    team.heap.f64(means.weights, means.count).fill(IMMOVABLE);
    team.heap.u8(clusters.isStale, means.count).fill(1);
    this.#publish();
    this.listFromAll();
    team.each(
      "takeFirstChoices",
      { count: this.rows.count, cost: 2 },
      clusters.address,
    );
  }

  members(scope: Scope): Groups {
    return groupByLabel(
      this.team,
      scope,
      this.clusters.labels,
      this.rows.count,
      this.means.count,
    );
  }

  /** Moves each center to the mean of its rows. */
  recenter(): void {
    using scope = this.team.scope();
    const { count, stride } = this.rows, k = this.means.count;
    this.team.each(
      "averageCodes",
      { count: k, cost: stride / 2 * (1 + count / k) },
      this.clusters.address,
      this.members(scope).address,
    );
  }

  /** Draws up each row's shortlist from all centers. */
  listFromAll(rows = this.#everyRow, count = this.rows.count): void {
    const size = { count, cost: 60 + this.means.count * this.rows.stride / 70 };
    this.team.each(
      "listFromAll",
      size,
      this.clusters.address,
      rows,
      this.#everyCenter,
      this.#listCenters(),
    );
  }

  /** The same for about this share of the rows: those that last cost most. */
  listCostliestFromAll(share: number): void {
    using scope = this.team.scope();
    const costs = this.team.heap.f32(this.clusters.leaveCosts, this.rows.count);
    const stride = Math.ceil(costs.length / RANKED_ROWS);
    const ranked = costs.filter((_, row) => row % stride === 0).sort();
    const least = ranked[Math.floor((1 - share) * (ranked.length - 1))],
      rows: number[] = [];
    costs.forEach((cost, row) => cost > least && rows.push(row));
    this.listFromAll(scope.intsOf(rows), rows.length);
  }

  /** The same from the `size` centers nearest to the row's own, a multiple of 4. */
  listFromVicinities(size: number): void {
    using scope = this.team.scope();
    const { team, clusters, means } = this,
      { count, stride } = this.rows,
      k = means.count;
    const vicinities = scope.i32(k * size);
    team.each(
      "findVicinities",
      { count: k, cost: k * (2 + stride / 70) },
      clusters.address,
      meansAsQueries(team, scope, means).address,
      this.#everyCenter,
      this.#listCenters(),
      vicinities,
      size,
    );
    team.each(
      "listFromVicinities",
      { count: k, cost: count / k * (60 + size * stride / 60) },
      clusters.address,
      this.members(scope).address,
      vicinities,
      size,
    );
  }

  /** Brings every row's rival and costs up to date, and moves nothing. */
  survey(): void {
    this.#wake();
    this.#propose(0, this.rows.count);
  }

  /** Moves rows along their shortlists until a sweep saves no more than `leastGain`. */
  descend(sweeps: number, leastGain = 0): number {
    let total = 0;
    for (let done = 0; done < sweeps; done++) {
      if (done % SWEEPS_AT_REST === 0) this.#wake();
      const gain = this.#sweep();
      total += gain;
      if (gain <= leastGain) break;
    }
    return total;
  }

  /** About the cost of each cluster, as of the last sweep or survey. */
  costs(): Float64Array {
    const { heap } = this.team, { count } = this.rows, k = this.means.count;
    const leave = heap.f32(this.clusters.leaveCosts, count),
      labels = heap.i32(this.clusters.labels, count);
    const weights = weightsOf(heap, this.rows),
      masses = heap.f64(this.means.weights, k);
    const costs = new Float64Array(k);
    for (let i = 0; i < count; i++) {
      costs[labels[i]] += weights[i] * leave[i] *
        (1 - weights[i] / masses[labels[i]]);
    }
    return costs;
  }

  [Symbol.dispose](): void {
    this.#scope[Symbol.dispose]();
  }

  #sweep(): number {
    const { count } = this.rows;
    const batch = Math.max(
      LEAST_BATCH_ROWS,
      BATCH_ROWS_PER_CENTER * this.means.count,
    );
    let gain = 0;
    for (let start = 0; start < count; start += batch) {
      const end = Math.min(count, start + batch);
      this.#propose(start, end);
      gain += this.team.core.moveToRivals(this.clusters.address, start, end);
      this.#publish();
    }
    return gain;
  }

  #wake(): void {
    this.team.heap.f32(this.clusters.leaveCosts, this.rows.count).fill(
      Infinity,
    );
  }

  #propose(start: number, end: number): void {
    const size = { count: end - start, cost: 20 + this.rows.stride / 6 };
    this.team.each(
      "proposeRivals",
      size,
      this.clusters.address,
      this.#everyRow + 4 * start,
    );
  }

  #publish(): void {
    const size = { count: this.means.count, cost: this.rows.stride / 4 };
    this.team.each("publishStale", size, this.clusters.address);
  }

  #listCenters(): Address {
    const { core, lanes } = this.team;
    return core.listCenters(this.clusters.address, lanes, this.#everyCenter) >>>
      0;
  }
}
