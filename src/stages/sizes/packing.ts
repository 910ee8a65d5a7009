// Gives weighted rows whole to clusters. That is as hard as packing bins, so it is
// a local search: rows move and change places, and a cluster that stays outside
// the limits pays a growing fine, which pushes its surplus on through the others.

import type { Limits, Transport } from "./transport.ts";

/** The rows of a cluster that are tried, those nearest to another first. */
const MOST_TRIED = 48;
const FINE_GROWTH = 1.5;
/** From this round on, clusters that are not neighbours take part. */
const FIRST_WIDE_ROUND = 40;
const WIDE_PARTNERS = 4;
/** Sums of weights may pass a limit by this share of it, as 0.1 + 0.2 passes 0.3. */
const ROUNDING = 1e-12;

/** How far a load is outside the limits. */
export function breachOf(load: number, { least, most }: Limits): number {
  const breach = Math.max(load - most, least - load);
  return breach > ROUNDING * load ? breach : 0;
}

interface Exchange {
  readonly change: number;
  readonly other: number;
  /** The row that goes to the other cluster and the one that comes, or −1. */
  readonly goes: number;
  readonly comes: number;
}

export class Packing {
  readonly labels: Int32Array;
  readonly #transport: Transport;
  readonly #weights: Float64Array;
  readonly #loads: Float64Array;
  readonly #fines: Float64Array;
  readonly #tried: number[][];
  #work = 0;

  /** Starts from `labels`, and changes them in place. */
  constructor(transport: Transport, labels: Int32Array) {
    const { team, points, centers, ids, costs, prices, length } = transport;
    this.labels = labels;
    this.#transport = transport;
    this.#weights = team.heap.f64(points.weights, points.count);
    this.#loads = new Float64Array(centers.count);
    this.#tried = Array.from(this.#loads, () => []);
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
    this.#fines = this.#loads.map(() => cost / 10 || 1);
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
    let nearest = { breach: this.breach, labels: labels.slice(), loads: loads.slice() };
    for (let round = 0; nearest.breach > 0 && this.#work < work; round++) {
      this.#transport.team.throwIfCancelled();
      for (let c = 0; c < k; c++) {
        if (this.#breach(loads[c]) === 0) continue;
        const partners = this.#neighbours(c);
        for (let i = 0; round >= FIRST_WIDE_ROUND && i < WIDE_PARTNERS; i++) {
          partners.add(Math.floor(random() * k));
        }
        if (!this.#exchange(c, partners, false)) this.#raiseFine(c);
      }
      this.#work += 100 + k;
      const { breach } = this;
      if (breach < nearest.breach) {
        nearest = { breach, labels: labels.slice(), loads: loads.slice() };
      }
    }
    labels.set(nearest.labels);
    loads.set(nearest.loads);
  }

  /** Makes the exchanges that save cost within the limits, and tells if there were any. */
  improve(work: number): boolean {
    const last = this.#work + work;
    let hasChanged = false;
    for (let c = 0; c < this.#loads.length; c++) {
      while (this.#work < last && this.#exchange(c, this.#neighbours(c), true)) {
        hasChanged = true;
      }
    }
    return hasChanged;
  }

  #raiseFine(cluster: number): void {
    const fines = this.#fines;
    if ((fines[cluster] *= FINE_GROWTH) < 1e200) return;
    fines.forEach((fine, c) => fines[c] = Math.max(1e100, fine / 1e50));
  }

  #breach(load: number): number {
    return breachOf(load, this.#transport.limits);
  }

  #neighbours(cluster: number): Set<number> {
    const { ids, length } = this.#transport, found = new Set<number>();
    for (const row of this.#tried[cluster]) {
      for (let i = 0; i < length && found.size < 16; i++) {
        found.add(ids[row * length + i]);
      }
    }
    return found;
  }

  /** What each row that may leave `from` would add in `to`. The last stands for none. */
  #offers(from: number, to: number): { added: number[]; weights: number[] } {
    const transport = this.#transport, rows = this.#tried[from];
    const weights = rows.map((row) => this.#weights[row]);
    const added = rows.map((row, i) =>
      weights[i] * (transport.cost(row, to) - transport.cost(row, from))
    );
    this.#work += 20 + rows.length * (10 + transport.points.dims / 4);
    return { added: [...added, 0], weights: [...weights, 0] };
  }

  /** Makes the best move or exchange of a cluster, if one pays. */
  #exchange(own: number, partners: Set<number>, isStrict: boolean): boolean {
    const loads = this.#loads, fines = this.#fines, tried = this.#tried;
    let best: Exchange | undefined;
    for (const other of partners) {
      if (other === own) continue;
      const out = this.#offers(own, other), back = this.#offers(other, own);
      const fined = (shift: number): number =>
        fines[own] * this.#breach(loads[own] - shift) +
        fines[other] * this.#breach(loads[other] + shift);
      const now = fined(0);
      this.#work += out.added.length * back.added.length;
      for (let i = 0; i < out.added.length; i++) {
        for (let j = 0; j < back.added.length; j++) {
          const added = out.added[i] + back.added[j], bar = best?.change ?? 0;
          if (added - now >= bar) continue;
          const fine = fined(out.weights[i] - back.weights[j]);
          const change = added + (fine - now);
          if (change >= bar || (isStrict && fine > 0)) continue;
          const goes = tried[own][i] ?? -1, comes = tried[other][j] ?? -1;
          // No cluster is left without a row.
          if (goes < 0 && tried[other].length === 1) continue;
          if (comes < 0 && tried[own].length === 1) continue;
          best = { change, other, goes, comes };
        }
      }
    }
    if (!best) return false;
    this.#move(best.goes, best.other);
    this.#move(best.comes, own);
    return true;
  }

  #move(row: number, to: number): void {
    if (row < 0) return;
    const from = this.labels[row], rows = this.#tried[from];
    rows.splice(rows.indexOf(row), 1);
    this.#tried[to].push(row);
    this.labels[row] = to;
    this.#loads[from] -= this.#weights[row];
    this.#loads[to] += this.#weights[row];
  }
}
