import { F64s, Span, U8s } from "../../compute/kernels/lib/arrays.as.ts";
import { Points } from "../../compute/kernels/lib/points.as.ts";

// A ±1 matrix needs no multiplications. The 16 signed sums of each group of
// four inputs are tabulated once, and every output adds one entry per group.
// That keeps float64 precision at the speed of a float32 matrix product.

/** Rows handled at once; a table entry holds one value for each. */
const TILE_ROWS = 8;
/** Groups tabulated at once, so that the tables stay in the first cache. */
const TILE_GROUPS = 16;
const TABLE_LENGTH = 16 * TILE_ROWS;

/** A dense ±1 matrix, scaled to preserve squared distances on average. */
@unmanaged
export class SignMatrix {
  /** `[outputs, groups]` nibbles; bit b set subtracts input 4 · group + b. */
  signs: U8s;
  groups: i32;
  outputs: i32;
}

/** The float64 values of scratch that `projectTiles` needs per lane. */
export function projectionScratch(outputs: i32): i32 {
  return TILE_GROUPS * TABLE_LENGTH + outputs * TILE_ROWS;
}

class Tile {
  @inline
  static column<T>(x: Span<T>, y: Span<T>, index: i32, dims: i32): v128 {
    return index < dims ? f64x2(<f64> x[index], <f64> y[index]) : f64x2(0, 0);
  }

  /** Stores the four entries that share the signs of the last two inputs. */
  @inline
  static store(out: F64s, high: v128, sum: v128, difference: v128): void {
    out.setVector(0, f64x2.add(high, sum));
    out.setVector(TILE_ROWS, f64x2.sub(high, difference));
    out.setVector(2 * TILE_ROWS, f64x2.add(high, difference));
    out.setVector(3 * TILE_ROWS, f64x2.sub(high, sum));
  }
}

function tabulate<T>(
  points: Points,
  firstRow: i32,
  firstGroup: i32,
  groups: i32,
  tables: F64s,
): void {
  const dims = points.dims, lastRow = points.count - 1;
  for (let pair = 0; pair < TILE_ROWS; pair += 2) {
    const x = points.row<T>(min(firstRow + pair, lastRow));
    const y = points.row<T>(min(firstRow + pair + 1, lastRow));
    for (let group = 0; group < groups; group++) {
      const at = 4 * (firstGroup + group);
      const a = Tile.column<T>(x, y, at, dims);
      const b = Tile.column<T>(x, y, at + 1, dims);
      const c = Tile.column<T>(x, y, at + 2, dims);
      const d = Tile.column<T>(x, y, at + 3, dims);
      const sum = f64x2.add(a, b), difference = f64x2.sub(a, b);
      const both = f64x2.add(c, d), either = f64x2.sub(c, d);
      const out = tables.from(group * TABLE_LENGTH + pair);
      Tile.store(out, both, sum, difference);
      Tile.store(out.from(4 * TILE_ROWS), f64x2.neg(either), sum, difference);
      Tile.store(out.from(8 * TILE_ROWS), either, sum, difference);
      Tile.store(out.from(12 * TILE_ROWS), f64x2.neg(both), sum, difference);
    }
  }
}

function addEntries(
  matrix: SignMatrix,
  firstGroup: i32,
  groups: i32,
  tables: F64s,
  totals: F64s,
): void {
  for (let output = 0, outputs = matrix.outputs; output < outputs; output++) {
    const signs = matrix.signs.from(output * matrix.groups + firstGroup);
    const total = totals.from(output * TILE_ROWS);
    let a = total.vector(0), b = total.vector(2);
    let c = total.vector(4), d = total.vector(6);
    for (let group = 0; group < groups; group++) {
      const entry = tables.from((group * 16 + <i32> signs[group]) * TILE_ROWS);
      a = f64x2.add(a, entry.vector(0));
      b = f64x2.add(b, entry.vector(2));
      c = f64x2.add(c, entry.vector(4));
      d = f64x2.add(d, entry.vector(6));
    }
    total.setVector(0, a);
    total.setVector(2, b);
    total.setVector(4, c);
    total.setVector(6, d);
  }
}

/** Projects the tiles `[from, to)` of eight rows each into `out`. */
export function projectTiles(
  from: i32,
  to: i32,
  lane: i32,
  points: Points,
  matrix: SignMatrix,
  out: F64s,
  scratch: F64s,
): void {
  const outputs = matrix.outputs;
  const tables = scratch.from(lane * projectionScratch(outputs));
  const totals = tables.from(TILE_GROUPS * TABLE_LENGTH);
  const scale = 1 / sqrt(<f64> outputs);
  for (
    let first = from * TILE_ROWS;
    first < to * TILE_ROWS;
    first += TILE_ROWS
  ) {
    totals.fill(0, outputs * TILE_ROWS);
    for (let group = 0; group < matrix.groups; group += TILE_GROUPS) {
      const groups = min(TILE_GROUPS, matrix.groups - group);
      if (points.isNarrow) tabulate<f32>(points, first, group, groups, tables);
      else tabulate<f64>(points, first, group, groups, tables);
      addEntries(matrix, group, groups, tables, totals);
    }
    for (let row = 0; row < min(TILE_ROWS, points.count - first); row++) {
      const projected = out.from((first + row) * outputs);
      for (let output = 0; output < outputs; output++) {
        projected[output] = scale * totals[output * TILE_ROWS + row];
      }
    }
  }
}
