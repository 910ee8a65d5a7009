import { F64s, I32s } from "../../../compute/kernels/lib/arrays.as.ts";
import { Points } from "../../../compute/kernels/lib/points.as.ts";
import { Vectors } from "../../../compute/kernels/lib/vectors.as.ts";
import { selectSmallest } from "../common/select.as.ts";

/** One part's rows and duals. Row i is paid Σ w_j · max(0, β_j + u_i − d_ij/2). */
@unmanaged
export class Rebates {
  /** Float64, with weights. */
  rows: Points;
  betas: F64s;
  /** Per row: the u at which it is paid just the price, and by what weight. */
  rebates: F64s;
  masses: F64s;
  /** Per row: its `length` likeliest payers, and half their squared distances. */
  length: i32;
  ids: I32s;
  halves: F64s;
  /** Rows scanned together, so that each other row is fetched once for them all. */
  group: i32;
  /** Per lane: `group` + 3 rooms, of one float64 value per row and one to spare. */
  scratch: F64s;

  @inline
  room(lane: i32, slot: i32): F64s {
    const size = this.rows.count + 1;
    return this.scratch.from((lane * (this.group + 3) + slot) * size);
  }
}

/** Solves Σ w · max(0, u − gap) = price by Newton's method from above. */
function solve(
  part: Rebates,
  i: i32,
  gaps: F64s,
  weights: F64s,
  count: i32,
  price: f64,
  start: f64,
): void {
  let rebate = start, mass = part.rows.weights[i];
  while (true) {
    let sums = f64x2.splat(0), moments = sums;
    const limit = f64x2.splat(rebate);
    for (let j = 0; j < count; j += 2) {
      const gap = gaps.vector(j);
      const weight = v128.and(weights.vector(j), f64x2.le(gap, limit));
      sums = f64x2.add(sums, weight);
      moments = f64x2.add(moments, f64x2.mul(weight, gap));
    }
    const weight = f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
    if (weight == 0) break;
    mass = weight;
    const moment = f64x2.extract_lane(moments, 0) +
      f64x2.extract_lane(moments, 1);
    const next = (price + moment) / weight;
    if (!(next < rebate)) break;
    rebate = next;
  }
  part.rebates[i] = rebate;
  part.masses[i] = mass;
}

/**
 * Finds row i's rebate among `count` payers. Only those below a ceiling are
 * looked at; a rebate that reaches the ceiling raises it. Returns how many are
 * left in the lane's last three rooms, as gaps, weights and row numbers.
 */
function findRebate(
  part: Rebates,
  lane: i32,
  i: i32,
  ids: I32s,
  halves: F64s,
  count: i32,
  price: f64,
): i32 {
  const betas = part.betas, all = part.rows.weights;
  const gaps = part.room(lane, part.group);
  const weights = part.room(lane, part.group + 1);
  const payers = changetype<I32s>(part.room(lane, part.group + 2));
  // A row's payment to itself is the whole price at this rebate.
  const most = price / all[i] - betas[i];
  let reach = price / part.masses[i];
  while (true) {
    const ceiling = min(most, part.rebates[i] + reach);
    let kept = 0;
    for (let slot = 0; slot < count; slot++) {
      const j = ids.isNull ? slot : ids[slot], gap = halves[slot] - betas[j];
      gaps[kept] = gap;
      payers[kept] = j;
      kept += <i32> (gap <= ceiling);
    }
    for (let at = 0; at < kept; at++) weights[at] = all[payers[at]];
    if (kept & 1) gaps[kept] = weights[kept] = 0;
    solve(part, i, gaps, weights, kept, price, ceiling);
    if (part.rebates[i] < ceiling || !(ceiling < most)) return kept;
    reach = 4 * reach + 1e-300;
  }
}

function listPayers(part: Rebates, lane: i32, i: i32, halves: F64s): void {
  const count = part.rows.count, length = part.length;
  const gaps = part.room(lane, part.group);
  const ids = changetype<I32s>(part.room(lane, part.group + 1));
  for (let j = 0; j < count; j++) {
    ids[j] = j;
    gaps[j] = halves[j] - part.betas[j];
  }
  selectSmallest(gaps, ids, count, length);
  for (let slot = 0; slot < length; slot++) {
    part.ids[i * length + slot] = ids[slot];
    part.halves[i * length + slot] = halves[ids[slot]];
  }
}

/**
 * Visits every pair, a group of rows an item. With a price it finds exact
 * rebates; with a price of 0 it draws up the lists instead.
 */
export function scanPairs(
  from: i32,
  to: i32,
  lane: i32,
  part: Rebates,
  price: f64,
): void {
  const rows = part.rows, count = rows.count, dims = rows.dims;
  const group = part.group, out = part.room(lane, 0);
  for (let first = from * group; first < to * group; first += group) {
    const size = min(group, count - first);
    for (let j = 0; j < count; j++) {
      const other = rows.row<f64>(j);
      for (let i = 0; i < size; i++) {
        const row = rows.row<f64>(first + i);
        out[i * (count + 1) + j] = 0.5 *
          Vectors.distance<f64>(row, other, dims);
      }
    }
    for (let i = 0; i < size; i++) {
      const halves = part.room(lane, i), everyRow = changetype<I32s>(0);
      if (price == 0) listPayers(part, lane, first + i, halves);
      else findRebate(part, lane, first + i, everyRow, halves, count, price);
    }
  }
}

/**
 * Finds the rebates from the lists alone. Item s takes every `slabs`-th row, and
 * sums in its own slab of `covers` the share of a center that each row pays into.
 */
export function listRebates(
  from: i32,
  to: i32,
  lane: i32,
  part: Rebates,
  price: f64,
  slabs: i32,
  covers: F64s,
): void {
  const count = part.rows.count, length = part.length;
  const gaps = part.room(lane, part.group);
  const payers = changetype<I32s>(part.room(lane, part.group + 2));
  for (let slab = from; slab < to; slab++) {
    const sums = covers.from(slab * count);
    sums.fill(0, count);
    for (let i = slab; i < count; i += slabs) {
      const ids = part.ids.from(i * length);
      const halves = part.halves.from(i * length);
      const kept = findRebate(part, lane, i, ids, halves, length, price);
      const rebate = part.rebates[i];
      const share = part.rows.weights[i] / part.masses[i];
      for (let at = 0; at < kept; at++) {
        sums[payers[at]] += share * <f64> <i32> (gaps[at] <= rebate);
      }
    }
  }
}
