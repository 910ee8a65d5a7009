// Says what each cluster is: by its nearest and farthest rows, and by the
// categories that took no part. It sees each row once, and keeps only a few.

import type { Frame } from "../../base/types/frame.ts";
import type { Labels } from "../../base/types/labels.ts";
import type { Model } from "../../base/types/model.ts";
import { namesOf } from "../../formats/frames/row_writer.ts";
import { CategoryTally, type Division } from "./category_tally.ts";
import { briefCells, shownColumns } from "./shown_columns.ts";

/** More would make the page heavy, and could not be told apart. */
const MOST_CLUSTERS = 500;
const TYPICAL_ROWS = 5;
const FARTHEST_ROWS = 3;

export interface ShownRow {
  readonly distance: number;
  /** Such as `line 7`, with the input's name if there are several. */
  place: string;
  /** By column name. */
  readonly cells: Map<string, string>;
}

export interface Portrait {
  readonly cluster: number;
  /** The nearest first. */
  readonly typical: readonly ShownRow[];
  /** The farthest first. No row is in both lists. */
  readonly farthest: readonly ShownRow[];
}

export interface Portraits {
  /** The labelled rows that were looked at. */
  readonly rows: number;
  readonly isSample: boolean;
  /** The names of the columns that rows have cells for. */
  readonly unused: readonly string[];
  readonly used: readonly string[];
  /** The largest cluster first. */
  readonly clusters: readonly Portrait[];
  /** The strongest first. */
  readonly divisions: readonly Division[];
}

/** The clusters that are shown one by one, largest first. */
export function largestClusters({ counts }: Model): number[] {
  return [...counts.keys()].sort((a, b) => counts[b] - counts[a])
    .slice(0, MOST_CLUSTERS);
}

/** The rows of least distance, or with a `sign` of −1 of most. */
class Podium {
  readonly rows: ShownRow[] = [];
  #bar = Infinity;

  constructor(readonly size: number, readonly sign: 1 | -1) {}

  admits(distance: number): boolean {
    return this.sign * distance < this.#bar;
  }

  add(row: ShownRow): void {
    const { rows, sign, size } = this;
    rows.push(row);
    rows.sort((a, b) => sign * (a.distance - b.distance)).splice(size);
    if (rows.length === size) this.#bar = sign * rows[size - 1].distance;
  }
}

export class Portraitist {
  readonly #model: Model;
  readonly #shown: readonly number[];
  /** Each cluster's place in `#shown`, or −1. */
  readonly #places: Int32Array;
  readonly #podiums: readonly (readonly [near: Podium, far: Podium])[];
  readonly #origins = new Set<string>();
  #names: { unused: string[]; used: string[] } | undefined;
  #tallies: CategoryTally[] = [];
  #rows = 0;

  constructor(model: Model) {
    this.#model = model;
    this.#shown = largestClusters(model);
    this.#places = new Int32Array(model.counts.length).fill(-1);
    this.#shown.forEach((cluster, place) => this.#places[cluster] = place);
    // The nearer half is typical, which leaves a small cluster some far rows.
    this.#podiums = this.#shown.map(() => [
      new Podium(2 * TYPICAL_ROWS, 1),
      new Podium(FARTHEST_ROWS, -1),
    ]);
  }

  async add(frame: Frame, labels: Labels): Promise<void> {
    if (frame.rows === 0) return;
    const names = namesOf(frame);
    const { unused, used } = this.#names ??= this.#chooseColumns(frame, names);
    if (this.#origins.size < 2) this.#origins.add(frame.origin);
    const textsOf = async (name: string) =>
      names.includes(name)
        ? await briefCells(frame, names.indexOf(name))
        : () => "";
    const places = labels.clusters.map((c) => this.#places[c] ?? -1);
    for (const tally of this.#tallies) {
      if (tally.isOpen) tally.add(places, await textsOf(tally.column));
    }
    const entrants = this.#rank(places, labels);
    if (entrants.size === 0) return;
    for (const [shown, row] of entrants) shown.place = frame.locate(row);
    for (const name of [...unused, ...used]) {
      const textAt = await textsOf(name);
      for (const [shown, row] of entrants) shown.cells.set(name, textAt(row));
    }
  }

  /** Null if no row had a cluster. */
  finish(isSample: boolean): Portraits | null {
    if (this.#rows === 0) return null;
    const [origin, other] = this.#origins;
    const tidy = (row: ShownRow) =>
      other ? row : { ...row, place: row.place.replace(` of ${origin}`, "") };
    const clusters = this.#podiums.map(([near, far], place) => {
      const typical = near.rows.slice(0, Math.ceil(near.rows.length / 2));
      return {
        cluster: this.#shown[place],
        typical: typical.map(tidy),
        farthest: far.rows.filter((row) => !typical.includes(row)).map(tidy),
      };
    });
    const divisions = this.#tallies.flatMap((tally) => tally.finish() ?? [])
      .sort((a, b) => b.strength - a.strength);
    return { rows: this.#rows, isSample, ...this.#names!, clusters, divisions };
  }

  #chooseColumns(frame: Frame, names: readonly string[]) {
    const ignored = new Set(this.#model.ignoredColumns);
    const { unused, used } = shownColumns(frame, (i) => ignored.has(names[i]));
    this.#tallies = unused.map((i) => {
      const holdsNumbers = frame.columns[i].kind === "number";
      return new CategoryTally(names[i], this.#shown.length, holdsNumbers);
    });
    return {
      unused: unused.map((i) => names[i]),
      used: used.map((i) => names[i]),
    };
  }

  /** Gives the frame's rows that are now on a podium, still without their text. */
  #rank(places: Int32Array, labels: Labels): Map<ShownRow, number> {
    const positions = new WeakMap<ShownRow, number>();
    const changed = new Set<Podium>();
    for (let row = 0; row < places.length; row++) {
      if (labels.clusters[row] >= 0) this.#rows++;
      if (places[row] < 0) continue;
      const distance = labels.distances[row];
      let shown: ShownRow | undefined;
      for (const podium of this.#podiums[places[row]]) {
        if (!podium.admits(distance)) continue;
        podium.add(shown ??= { distance, place: "", cells: new Map() });
        positions.set(shown, row);
        changed.add(podium);
      }
    }
    const entrants = [...changed].flatMap(({ rows }) => rows)
      .filter((shown) => positions.has(shown));
    return new Map(entrants.map((shown) => [shown, positions.get(shown)!]));
  }
}
