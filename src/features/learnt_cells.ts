// Cells whose categories and means are those of their own rows alone, and how
// such cells are brought into one space without any loss.

import { sum } from "../base/sums.ts";
import type {
  CellTable,
  FeatureChunk,
  FeatureLayout,
} from "../base/types/chunk.ts";
import {
  categoricalOf,
  matchCoordinates,
  numericDims,
  Vocabulary,
  withCategories,
} from "./encodings/categories.ts";
import { Means, scatterOfRefill } from "./encodings/means.ts";
import { PointWriter } from "./point_writer.ts";

/** What cells carry besides their means and totals. */
export interface Extras {
  readonly hasSpreads: boolean;
  readonly hasGaps: boolean;
}

function blankCells(
  layout: FeatureLayout,
  count: number,
  hasSpreads: boolean,
  fills: readonly number[] | undefined,
): CellTable {
  const { dims } = layout;
  return {
    layout,
    means: new Float64Array(count * dims),
    weights: new Float64Array(count),
    rowCounts: new Float64Array(count),
    scatters: new Float64Array(count),
    spreads: hasSpreads ? new Float64Array(count * dims) : null,
    gaps: fills && { fills, shares: new Float64Array(count * fills.length) },
  };
}

/** One cell for each of the rows that `HeldRows` gave up. */
export function heldAsCells(
  chunks: readonly FeatureChunk[],
  layout: FeatureLayout,
  { hasSpreads, hasGaps }: Extras,
): CellTable {
  const width = numericDims(layout), means = new Means(width);
  for (const { rows, values: [numbers], weights } of hasGaps ? chunks : []) {
    for (let row = 0; row < rows; row++) {
      means.addRow(numbers, row * width, weights?.[row] ?? 1);
    }
  }
  const fills = hasGaps ? means.list() : undefined;
  const count = sum(chunks.map(({ rows }) => rows));
  const cells = blankCells(layout, count, hasSpreads, fills);
  const writer = new PointWriter({
    metric: "euclidean",
    scales: null,
    means: fills,
    features: layout.features,
  });
  let cell = 0;
  for (const chunk of chunks) {
    const [numbers] = chunk.values;
    for (let row = 0; row < chunk.rows; row++, cell++) {
      const first = row * width;
      writer.write(chunk, row, numbers, first, cells.means, cell * layout.dims);
      cells.weights[cell] = chunk.weights?.[row] ?? 1;
      for (let dim = 0; cells.gaps && dim < width; dim++) {
        if (Number.isFinite(numbers[first + dim])) continue;
        cells.gaps.shares[cell * width + dim] = 1;
      }
    }
  }
  cells.rowCounts.fill(1);
  return cells;
}

/** The means of the values that the parts' rows have, gaps aside. */
export function pooledMeans(parts: readonly CellTable[]): Means {
  const width = numericDims(parts[0].layout), means = new Means(width);
  for (const { weights, gaps } of parts) {
    gaps?.fills.forEach((fill, dim) => {
      let seen = 0;
      for (let cell = 0; cell < weights.length; cell++) {
        seen += weights[cell] * (1 - gaps.shares[cell * width + dim]);
      }
      if (seen > 0) means.add(dim, fill, seen);
    });
  }
  return means;
}

/** Moves the gaps of the cells from `start` to `end` from `from` to the table's fills. */
function refill(
  { layout: { dims }, means, weights, scatters, spreads, gaps }: CellTable,
  start: number,
  end: number,
  from: readonly number[],
): void {
  const { fills, shares } = gaps!;
  for (let cell = start; cell < end; cell++) {
    for (let dim = 0; dim < fills.length; dim++) {
      const share = shares[cell * fills.length + dim], at = cell * dims + dim;
      if (share === 1) means[at] = fills[dim];
      if (share === 0 || share === 1) continue;
      const gain = weights[cell] *
        scatterOfRefill(means[at], share, from[dim], fills[dim]);
      means[at] += share * (fills[dim] - from[dim]);
      scatters[cell] = Math.max(0, scatters[cell] + gain);
      if (spreads) spreads[at] = Math.max(0, spreads[at] + gain);
    }
  }
}

/** The cells of all parts, with all their categories and their common means. */
export function joinCells(all: readonly CellTable[]): CellTable {
  const parts = all.filter(({ weights }) => weights.length > 0);
  if (parts.length <= 1) return parts[0] ?? all[0];
  const [{ layout: own, spreads, gaps }] = parts;
  const categorical = parts.map(({ layout }) => categoricalOf(layout));
  const layout = withCategories(
    own,
    categorical[0].map(({ name }, i) =>
      new Vocabulary(name, categorical.flatMap((it) => it[i].categories))
    ),
  );
  const count = sum(parts.map(({ weights }) => weights.length));
  const fills = gaps && pooledMeans(parts).list();
  const joined = blankCells(layout, count, spreads !== null, fills);
  let start = 0;
  for (const part of parts) {
    const places = matchCoordinates(part.layout.features, layout.features);
    const end = start + part.weights.length;
    for (const array of ["means", "spreads"] as const) {
      const from = part[array], to = joined[array];
      if (!from || !to) continue;
      for (let cell = start, at = 0; cell < end; cell++) {
        for (const place of places) to[cell * layout.dims + place] = from[at++];
      }
    }
    for (const array of ["weights", "rowCounts", "scatters"] as const) {
      joined[array].set(part[array], start);
    }
    if (part.gaps) {
      joined.gaps!.shares.set(part.gaps.shares, start * fills!.length);
      refill(joined, start, end, part.gaps.fills);
    }
    start = end;
  }
  return joined;
}
