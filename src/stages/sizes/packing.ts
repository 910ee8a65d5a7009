// Gives weighted rows whole to clusters. That is as hard as packing bins, so it is
// a local search: rows move and change places, and a cluster that stays outside
// the limits pays a growing fine, which pushes its surplus on through the others.

import { breachOf, ROUNDING } from "./limits.ts";
import type { Transport } from "./transport.ts";

/** The rows of a cluster that are tried, those nearest to another first. */
const MOST_TRIED = 48;
const MOST_NEIGHBOURS = 12;
const FINE_GROWTH = 1.3;
/** Fines that only grew would come to outweigh every cost. */
const FINE_DECAY = 0.998;
/** From this round on, clusters that are not neighbours take part. */
const FIRST_WIDE_ROUND = 150;
/** After so many rounds without a nearer miss, one may make things worse. */
const PATIENCE = 8;
const MOST_IDLE_PER_CLUSTER = 100;
const WIDE_PARTNERS = 4;
/** What an exchange may do to the breach of its two clusters. */
type Rule = "within" | "noWorse" | "any";

/** A row that could change its cluster, or −1 for none, and the cost that this adds. */
interface Offer {
  readonly row: number;
  readonly weight: number;
  readonly added: number;
}

export class Packing {
  readonly labels: Int32Array;
  readonly #transport: Transport;
  readonly #weights: Float64Array;
  readonly #loads: Float64Array;
  readonly #fines: Float64Array;
  readonly #leastFine: number;
  readonly #tried: number[][];
  /** Per cluster, until its rows change. */
  readonly #near: (number[] | undefined)[];
  readonly #offers: Map<number, Offer[]>[];
  /** Counted as in `Transport`. */
  work = 0;

  /** Starts from `labels`, and changes them in place. */
  constructor(transport: Transport, labels: Int32Array) {
    const { team, points, centers, ids, costs, prices, length } = transport;
    this.labels = labels;
    this.#transport = transport;
    this.#weights = team.heap.f64(points.weights, points.count);
    this.#loads = new Float64Array(centers.count);
    this.#tried = Array.from(this.#loads, () => []);
    this.#near = this.#tried.map(() => undefined);
    this.#offers = this.#tried.map(() => new Map());
    const regrets = new Float64Array(points.count).fill(Infinity);
    let cost = 0;
    labels.forEach((own, row) => {
      this.#loads[own] += this.#weights[row];
      this.#tried[own].push(row);
      const paid = transport.cost(row, own);
      cost += paid / points.count;
      for (let at = row * length; at < (row + 1) * length; at++) {
        const more = costs[at] + prices[ids[at]] - paid - prices[own];
        if (ids[at] !== own) regrets[row] = Math.min(regrets[row], more);
      }
    });
    this.#leastFine = cost / 10 || 1;
    this.#fines = this.#loads.map(() => this.#leastFine);
    this.#tried = this.#tried.map((rows) => {
      if (rows.length <= MOST_TRIED) return rows;
      rows.sort((a, b) => regrets[a] - regrets[b] || 0);
      // Rows at a border may all be too heavy or too light for what is needed.
      const rest = rows.splice(0.75 * MOST_TRIED)
        .sort((a, b) => this.#weights[a] - this.#weights[b]);
      const picks = MOST_TRIED / 4;
      for (let i = 0; i < picks; i++) {
        rows.push(rest[Math.floor(i * (rest.length - 1) / (picks - 1))]);
      }
      return rows;
    });
  }

  /** The sum over all clusters. */
  get breach(): number {
    return this.#loads.reduce((sum, load) => sum + this.#breach(load), 0);
  }

  /** Ends within the limits, or else at the nearest miss. */
  repair(work: number, random: () => number): void {
    const { labels } = this, loads = this.#loads, k = loads.length;
    let nearest = {
      breach: this.breach,
      labels: labels.slice(),
      loads: loads.slice(),
    };
    for (
      let round = 0, idle = 0;
      nearest.breach > 0 && this.work < work;
      round++
    ) {
      if (idle > MOST_IDLE_PER_CLUSTER * k) break;
      this.#transport.team.throwIfCancelled();
      const isStuck = ++idle % PATIENCE === 0;
      for (let c = 0; c < k; c++) {
        if (this.#breach(loads[c]) === 0) {
          this.#fines[c] *= FINE_DECAY;
          continue;
        }
        const partners = [...this.#neighbours(c)];
        for (let i = 0; round >= FIRST_WIDE_ROUND && i < WIDE_PARTNERS; i++) {
          partners.push(Math.floor(random() * k));
        }
        this.#exchange(c, partners, isStuck ? "any" : "noWorse");
        if (this.#breach(loads[c]) > 0) this.#raiseFine(c);
      }
      this.work += 100 + k;
      const { breach } = this;
      if (breach < (1 - ROUNDING) * nearest.breach) {
        idle = 0;
        nearest = { breach, labels: labels.slice(), loads: loads.slice() };
      }
    }
    labels.set(nearest.labels);
    loads.set(nearest.loads);
  }

  /** Makes the exchanges that save cost within the limits, and tells if there were any. */
  improve(work: number): boolean {
    const last = this.work + work;
    let hasChanged = false;
    for (let c = 0; c < this.#loads.length; c++) {
      while (
        this.work < last && this.#exchange(c, this.#neighbours(c), "within")
      ) {
        hasChanged = true;
      }
    }
    return hasChanged;
  }

  #raiseFine(cluster: number): void {
    const fines = this.#fines;
    fines[cluster] = Math.max(this.#leastFine, FINE_GROWTH * fines[cluster]);
    if (fines[cluster] < 1e200) return;
    fines.forEach((fine, c) => fines[c] = Math.max(1e100, fine / 1e50));
  }

  #breach(load: number): number {
    return breachOf(load, this.#transport.limits);
  }

  #neighbours(cluster: number): number[] {
    const known = this.#near[cluster];
    if (known) return known;
    const { ids, length } = this.#transport, found = new Set<number>();
    for (const row of this.#tried[cluster]) {
      for (let i = 0; i < length && found.size < MOST_NEIGHBOURS; i++) {
        found.add(ids[row * length + i]);
      }
    }
    this.work += 10 * length * this.#tried[cluster].length;
    return this.#near[cluster] = [...found];
  }

  /** The rows that may go from one cluster to another, and none, the cheapest first. */
  #offersOf(from: number, to: number): Offer[] {
    const known = this.#offers[from].get(to);
    if (known) return known;
    const transport = this.#transport, rows = this.#tried[from];
    const offers = rows.map((row): Offer => {
      const weight = this.#weights[row];
      const more = transport.cost(row, to) - transport.cost(row, from);
      return { row, weight, added: weight * more };
    });
    offers.push({ row: -1, weight: 0, added: 0 });
    this.#offers[from].set(to, offers.sort((a, b) => a.added - b.added));
    this.work += offers.length * (40 + transport.points.dims / 4);
    return offers;
  }

  /** Makes the best move or exchange of a cluster, if one pays. */
  #exchange(own: number, partners: number[], rule: Rule): boolean {
    const loads = this.#loads, fines = this.#fines, tried = this.#tried;
    let best: { other: number; goes: Offer; comes: Offer } | undefined, bar = 0;
    for (const other of partners) {
      if (other === own) continue;
      const back = this.#offersOf(other, own);
      const fined = (shift: number): number =>
        fines[own] * this.#breach(loads[own] - shift) +
        fines[other] * this.#breach(loads[other] + shift);
      const breached = (shift: number): number =>
        this.#breach(loads[own] - shift) + this.#breach(loads[other] + shift);
      const now = fined(0), most = breached(0) + ROUNDING * loads[own];
      this.work += 20;
      for (const goes of this.#offersOf(own, other)) {
        if (goes.added + back[0].added - now >= bar) break;
        for (const comes of back) {
          const added = goes.added + comes.added;
          if (added - now >= bar) break;
          this.work += 2;
          const fine = fined(goes.weight - comes.weight);
          const change = added + (fine - now);
          if (change >= bar || (rule === "within" && fine > 0)) continue;
          if (
            rule === "noWorse" && breached(goes.weight - comes.weight) > most
          ) continue;
          // No cluster is left without a row.
          if (goes.row < 0 && tried[other].length === 1) continue;
          if (comes.row < 0 && tried[own].length === 1) continue;
          best = { other, goes, comes };
          bar = change;
        }
      }
    }
    if (!best) return false;
    this.#move(best.goes.row, best.other);
    this.#move(best.comes.row, own);
    return true;
  }

  #move(row: number, to: number): void {
    if (row < 0) return;
    const from = this.labels[row], rows = this.#tried[from];
    rows.splice(rows.indexOf(row), 1);
    this.#tried[to].push(row);
    this.labels[row] = to;
    for (const cluster of [from, to]) {
      this.#near[cluster] = undefined;
      this.#offers[cluster].clear();
    }
    this.#loads[from] -= this.#weights[row];
    this.#loads[to] += this.#weights[row];
  }
}
