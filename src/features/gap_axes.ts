// While cells are merged, each coordinate that has gaps gets an axis of its own,
// on which a cell lies at its share of gaps. Merging averages that share like any
// coordinate, and tends to keep gaps apart from values, which they may yet leave.

import { sum } from "../base/sums.ts";
import type { CellTable } from "../base/types/chunk.ts";

/** The length of an axis, in deviations of its coordinate: short, so as to add little noise. */
const AXIS_LENGTH = 1 / 4;

export interface GapAxis {
  readonly dim: number;
  /** A power of two, so that a share of 0 or 1 comes back exactly. */
  readonly length: number;
}

function deviationOf(
  { means, weights, layout }: CellTable,
  dim: number,
): number {
  const values = weights.map((_, cell) => means[cell * layout.dims + dim]);
  const offsets = values.map((x) => x - values[0]), { length } = values;
  const mean = sum(offsets) / length;
  return Math.sqrt(sum(offsets.map((x) => (x - mean) ** 2)) / length);
}

export function gapAxesOf(cells: CellTable): GapAxis[] {
  if (!cells.gaps) return [];
  const { fills, shares } = cells.gaps, hasGaps = fills.map(() => false);
  shares.forEach((share, at) => hasGaps[at % fills.length] ||= share > 0);
  if (!hasGaps.includes(true)) return [];
  // Cells with spreads are compared in standardized coordinates.
  const deviations = fills.map((_, dim) =>
    cells.spreads ? 1 : deviationOf(cells, dim)
  );
  const widest = deviations.reduce((a, b) => Math.max(a, b)) || 1;
  return deviations.flatMap((deviation, dim) => {
    const length = AXIS_LENGTH *
      2 ** Math.round(Math.log2(deviation || widest));
    return hasGaps[dim] ? [{ dim, length }] : [];
  });
}

/** The cells with `change` coordinates more or fewer at the end. */
function resize(cells: CellTable, change: number): CellTable {
  const { layout, weights: { length: count } } = cells, { dims } = layout;
  const copy = (from: Float64Array): Float64Array => {
    const to = new Float64Array(count * (dims + change));
    const width = Math.min(dims, dims + change);
    for (let cell = 0; cell < count; cell++) {
      for (let i = 0; i < width; i++) {
        to[cell * (dims + change) + i] = from[cell * dims + i];
      }
    }
    return to;
  };
  return {
    ...cells,
    layout: { ...layout, dims: dims + change },
    means: copy(cells.means),
    spreads: cells.spreads && copy(cells.spreads),
    scatters: cells.scatters.slice(),
  };
}

/** The scatter of a cell on an axis, as its rows lie at either end. */
function scatterOn({ length }: GapAxis, weight: number, share: number): number {
  return weight * share * (1 - share) * length * length;
}

export function addGapAxes(
  cells: CellTable,
  axes: readonly GapAxis[],
): CellTable {
  if (axes.length === 0) return cells;
  const wider = resize(cells, axes.length), { fills, shares } = cells.gaps!;
  cells.weights.forEach((weight, cell) => {
    let at = cell * wider.layout.dims + cells.layout.dims;
    for (const axis of axes) {
      const share = shares[cell * fills.length + axis.dim];
      wider.means[at++] = share * axis.length;
      wider.scatters[cell] += scatterOn(axis, weight, share);
    }
  });
  return wider;
}

/** Reads the shares off the axes of merged cells, and takes the axes away. */
export function removeGapAxes(
  wider: CellTable,
  axes: readonly GapAxis[],
  fills: readonly number[],
): CellTable {
  const cells = resize(wider, -axes.length), { dims } = cells.layout;
  const { weights, scatters, spreads } = cells;
  const shares = new Float64Array(weights.length * fills.length);
  weights.forEach((weight, cell) => {
    let at = cell * wider.layout.dims + dims;
    for (const axis of axes) {
      const share = Math.max(0, Math.min(1, wider.means[at++] / axis.length));
      shares[cell * fills.length + axis.dim] = share;
      scatters[cell] -= scatterOn(axis, weight, share);
    }
    // Spreads spare the subtraction, whose terms may be in very different units.
    scatters[cell] = spreads
      ? sum(spreads.subarray(cell * dims, (cell + 1) * dims))
      : Math.max(0, scatters[cell]);
  });
  return { ...cells, gaps: { fills, shares } };
}
