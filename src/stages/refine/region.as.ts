import { F32s, F64s, I32s, U8s } from "../../compute/kernels/lib/arrays.as.ts";
import { Points } from "../../compute/kernels/lib/points.as.ts";
import { Simd } from "../../compute/kernels/lib/simd.as.ts";
import { Vectors } from "../../compute/kernels/lib/vectors.as.ts";
import { LEAST_REMAINDER, WORTHWHILE } from "./moves.as.ts";

/** A key keeps its slot in these low bits, so a region has at most 64 slots. */
const SLOT_MASK = 63;

/**
 * A few neighbouring clusters and their points, as a problem of its own in one
 * lane's scratch. Float32 copies pick each point's rival; float64 decides.
 */
@unmanaged
export class Region {
  points: Points;
  count: i32;
  /** Cluster slots, a multiple of 8; some are empty. */
  slots: i32;
  /** Turns a length into the float32 copies' units. */
  scale: f64;
  weightScale: f64;
  caution: f64;
  /** Null, or for each of all points its cost at the nearest fixed center. */
  caps: F64s;
  /** The slot that stands for all fixed centers, or −1. It has no mean. */
  capped: i32;
  /** The cost added since the search began; negative is better. */
  change: f64;
  /** Rough nanoseconds spent, counted so that the search is reproducible. */
  work: f64;
  members: I32s;
  origin: F64s;
  copies: F32s;
  copyWeights: F32s;
  bestLabels: U8s;
  losses: F32s;
  /** Running totals, to draw a point in proportion to its cost. */
  odds: F32s;

  // From here on the arrays form one block, so that a trial is undone by a copy.
  stateBytes: i32;
  backup: U8s;
  means: F64s;
  masses: F64s;
  sizes: I32s;
  /** The means as `[slots / 8, dims, 8]`. */
  panel: F32s;
  copyMasses: F32s;
  travel: F32s;
  /** Per point: what leaving its cluster saves, and joining its rival costs. */
  leaveCosts: F32s;
  joinCosts: F32s;
  /** Per point: the travel of its cluster and rival at which to look again. */
  dues: F32s;
  labels: U8s;
  rivals: U8s;

  /** The next free byte, while the arrays are laid out. */
  end: usize;

  take<T>(bytes: i32): T {
    const start = this.end;
    this.end += (bytes + 15) & ~15;
    return changetype<T>(start);
  }

  layOut(points: Points, count: i32, slots: i32): void {
    const dims = points.dims;
    this.points = points;
    this.count = count;
    this.slots = slots;
    this.end = changetype<usize>(this) + 256;
    this.members = this.take<I32s>(4 * count);
    this.origin = this.take<F64s>(8 * dims);
    this.copies = this.take<F32s>(4 * count * dims);
    this.copyWeights = this.take<F32s>(4 * count);
    this.bestLabels = this.take<U8s>(count);
    this.losses = this.take<F32s>(4 * slots);
    this.odds = this.take<F32s>(4 * count);
    this.means = this.take<F64s>(8 * slots * dims);
    this.masses = this.take<F64s>(8 * slots);
    this.sizes = this.take<I32s>(4 * slots);
    this.panel = this.take<F32s>(4 * slots * dims);
    this.copyMasses = this.take<F32s>(4 * slots);
    this.travel = this.take<F32s>(4 * slots);
    this.leaveCosts = this.take<F32s>(4 * count);
    this.joinCosts = this.take<F32s>(4 * count);
    this.dues = this.take<F32s>(4 * count);
    this.labels = this.take<U8s>(count);
    this.rivals = this.take<U8s>(count);
    this.stateBytes = <i32> (this.end - changetype<usize>(this.means));
    this.backup = this.take<U8s>(this.stateBytes);
  }

  save(): void {
    this.backup.copyFrom(changetype<U8s>(this.means), this.stateBytes);
  }

  restore(): void {
    changetype<U8s>(this.means).copyFrom(this.backup, this.stateBytes);
    this.work += <f64> this.stateBytes / 16;
  }

  @inline
  point(i: i32): F64s {
    return this.points.row<f64>(this.members[i]);
  }

  @inline
  weight(i: i32): f64 {
    return this.points.weight(this.members[i]);
  }

  @inline
  mean(slot: i32): F64s {
    return this.means.from(slot * this.points.dims);
  }

  /** Brings a slot's float32 copy up to date. An empty slot is infinitely far. */
  publish(slot: i32): void {
    const dims = this.points.dims, mean = this.mean(slot), origin = this.origin;
    const column = this.panel.from((slot & ~7) * dims + (slot & 7));
    const scale = this.scale;
    for (let i = 0; i < dims; i++) {
      column[8 * i] = <f32> ((mean[i] - origin[i]) * scale);
    }
    this.copyMasses[slot] = <f32> (this.masses[slot] * this.weightScale);
    if (this.sizes[slot] > 0 && slot != this.capped) return;
    column[0] = Infinity;
    this.copyMasses[slot] = 1;
  }

  /** As `findRival`, among the slots that have a mean. */
  @inline
  scanPanel(i: i32): i32 {
    const dims = this.points.dims, x = this.copies.from(i * dims);
    const w = this.copyWeights.splat(i), own = i32x4.splat(this.labels[i]);
    const keyMask = i32x4.splat(i32.MAX_VALUE & ~SLOT_MASK);
    const four = i32x4.splat(4);
    let least = i32x4.splat(-1), numbers = i32x4(0, 1, 2, 3);
    let column = this.panel;
    for (let slot = 0, slots = this.slots; slot < slots; slot += 8) {
      let a = f32x4.splat(0), b = a;
      for (let d = 0; d < dims; d++) {
        const value = x.splat(d);
        const p = f32x4.sub(value, column.vector(0));
        const q = f32x4.sub(value, column.vector(4));
        a = Simd.madd32(p, p, a);
        b = Simd.madd32(q, q, b);
        column = column.from(8);
      }
      const low = this.copyMasses.vector(slot);
      const high = this.copyMasses.vector(slot + 4);
      a = f32x4.mul(a, f32x4.div(low, f32x4.add(low, w)));
      b = f32x4.mul(b, f32x4.div(high, f32x4.add(high, w)));
      a = v128.or(v128.and(a, keyMask), numbers);
      least = i32x4.min_u(least, v128.or(a, i32x4.eq(numbers, own)));
      numbers = i32x4.add(numbers, four);
      b = v128.or(v128.and(b, keyMask), numbers);
      least = i32x4.min_u(least, v128.or(b, i32x4.eq(numbers, own)));
      numbers = i32x4.add(numbers, four);
    }
    least = i32x4.min_u(least, i32x4.shuffle(least, least, 2, 3, 0, 1));
    least = i32x4.min_u(least, i32x4.shuffle(least, least, 1, 0, 3, 2));
    return i32x4.extract_lane(least, 0) & SLOT_MASK;
  }

  /** The slot, other than its own, that point `i` would join most cheaply. */
  @inline
  findRival(i: i32): i32 {
    const rival = this.scanPanel(i), capped = this.capped;
    if (capped < 0 || <i32> this.labels[i] == capped) return rival;
    const isCheaper = this.sizes[rival] > 0 &&
      this.joinCost(i, rival) < this.caps[this.members[i]];
    return isCheaper ? rival : capped;
  }

  /** What taking point `i` out of its cluster saves, per unit of weight. */
  @inline
  leaveCost(i: i32): f64 {
    const own = <i32> this.labels[i], mass = this.masses[own];
    if (own == this.capped) return this.caps[this.members[i]];
    const remainder = mass - this.weight(i);
    if (this.sizes[own] == 1 || remainder < LEAST_REMAINDER * mass) return 0;
    return mass / remainder *
      Vectors.distance<f64>(this.point(i), this.mean(own), this.points.dims);
  }

  /** What putting point `i` into `slot` costs, per unit of weight. */
  @inline
  joinCost(i: i32, slot: i32): f64 {
    if (slot == this.capped) return this.caps[this.members[i]];
    const mass = this.masses[slot];
    return mass / (mass + this.weight(i)) *
      Vectors.distance<f64>(this.point(i), this.mean(slot), this.points.dims);
  }

  /** Adds a signed weight at point `i` to a slot, whose Hartigan term is `cost`. */
  shift(slot: i32, i: i32, w: f64, cost: f64): void {
    this.change += w * cost;
    if (slot == this.capped) return;
    const dims = this.points.dims, before = this.masses[slot];
    const wasEmpty = this.sizes[slot] == 0, mass = wasEmpty ? w : before + w;
    this.masses[slot] = mass;
    this.sizes[slot] += w > 0 ? 1 : -1;
    if (wasEmpty) this.mean(slot).copyFrom(this.point(i), dims);
    else if (this.sizes[slot] > 0) {
      Vectors.pull<f64>(this.mean(slot), this.point(i), w / mass, dims);
      const step = abs(w) * sqrt(cost / (mass * before));
      this.travel[slot] += <f32> (step * this.scale * this.caution);
    }
    this.publish(slot);
    this.work += 15 + <f64> dims;
  }

  /** Finds point `i`'s rival, and moves it there if that pays. */
  visit(i: i32): void {
    let own = <i32> this.labels[i], rival = this.findRival(i);
    let leave = this.leaveCost(i);
    let join = this.sizes[rival] > 0 ? this.joinCost(i, rival) : Infinity;
    if (join < WORTHWHILE * leave) {
      this.shift(own, i, -this.weight(i), leave);
      this.shift(rival, i, this.weight(i), join);
      const source = own, saved = leave;
      own = rival;
      rival = source;
      leave = join;
      join = saved;
    }
    const leaveCopy = <f32> (leave * this.scale * this.scale);
    const joinCopy = <f32> (join * this.scale * this.scale);
    this.labels[i] = <u8> own;
    this.rivals[i] = <u8> rival;
    this.leaveCosts[i] = leaveCopy;
    this.joinCosts[i] = joinCopy;
    this.dues[i] = sqrt(joinCopy) - sqrt(leaveCopy) + this.travel[own] +
      this.travel[rival];
  }

  /** Visits the points that are due. Returns the cost saved. */
  sweep(): f64 {
    const before = this.change, count = this.count;
    const labels = this.labels, rivals = this.rivals;
    const travel = this.travel, dues = this.dues;
    let visits = 0;
    for (let i = 0; i < count; i++) {
      if (travel[labels[i]] + travel[rivals[i]] <= dues[i]) continue;
      this.visit(i);
      visits++;
    }
    const perVisit = 25 + this.slots / 2 +
      this.points.dims * (this.slots + 8) / 16;
    this.work += <f64> count + <f64> visits * <f64> perVisit;
    return before - this.change;
  }
}
