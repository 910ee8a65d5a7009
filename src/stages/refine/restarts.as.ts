import { F64s, I32s } from "../../compute/kernels/lib/arrays.as.ts";
import { Points } from "../../compute/kernels/lib/points.as.ts";
import { Random } from "../../compute/kernels/lib/random.as.ts";
import { Vectors } from "../../compute/kernels/lib/vectors.as.ts";
import { LEAST_REMAINDER, WORTHWHILE } from "./moves.as.ts";

// A swap keeps all but one center, and so can fall back into one basin for ever.
// A restart forgets some neighbouring clusters of the best state, or all, seeds
// them anew, and descends. It compares every point with every center, which only
// few points can afford.

const MOST_SWEEPS = 30;
/** A descent is given up when this many more sweeps like its last would not do. */
const HOPE = 12;
/** A smaller gain may be rounding. */
const BETTER = 1 - 1e-10;

@unmanaged
export class Restarts {
  /** Float64. */
  points: Points;
  /** The best labels so far. */
  best: I32s;
  /** The state of the restart under way. */
  labels: I32s;
  centers: Points;
  sizes: I32s;
  /** Per point: its chance to be drawn as a seed. */
  odds: F64s;
  /** Rough nanoseconds left, counted so that the search is reproducible. */
  work: f64;

  @inline
  cost(i: i32, c: i32): f64 {
    const points = this.points, center = this.centers.row<f64>(c);
    return Vectors.distance<f64>(points.row<f64>(i), center, points.dims);
  }

  /** Adds a signed weight at point `i` to a cluster. */
  @inline
  shift(c: i32, i: i32, w: f64): void {
    const centers = this.centers, x = this.points.row<f64>(i);
    const mass = this.sizes[c] == 0 ? w : centers.weights[c] + w;
    if (this.sizes[c] == 0) centers.row<f64>(c).copyFrom(x, centers.dims);
    else Vectors.pull<f64>(centers.row<f64>(c), x, w / mass, centers.dims);
    centers.weights[c] = mass;
    this.sizes[c] += w > 0 ? 1 : -1;
  }

  spend(visits: i32): void {
    this.work -= <f64> visits * (3 + <f64> this.points.dims / 4);
  }
}

/** Takes the means afresh, and returns their cost; infinity if a cluster is empty. */
function measure(job: Restarts, labels: I32s): f64 {
  const points = job.points, k = job.centers.count;
  job.sizes.fill(0, k);
  for (let i = 0; i < points.count; i++) {
    job.shift(labels[i], i, points.weight(i));
  }
  for (let c = 0; c < k; c++) if (job.sizes[c] == 0) return Infinity;
  let cost = 0.0;
  for (let i = 0; i < points.count; i++) {
    cost += points.weight(i) * job.cost(i, labels[i]);
  }
  job.spend(3 * points.count);
  return cost;
}

/** Makes Hartigan's moves, and returns the cost saved. */
function sweep(job: Restarts): f64 {
  const points = job.points, k = job.centers.count;
  const masses = job.centers.weights;
  let gain = 0.0;
  for (let i = 0; i < points.count; i++) {
    const own = job.labels[i], w = points.weight(i), rest = masses[own] - w;
    if (job.sizes[own] == 1 || rest < LEAST_REMAINDER * masses[own]) continue;
    const leave = job.cost(i, own) * masses[own] / rest;
    let least = WORTHWHILE * leave, target = own;
    for (let c = 0; c < k; c++) {
      if (c == own) continue;
      const join = job.cost(i, c) * masses[c];
      if (join >= least * (masses[c] + w)) continue;
      least = join / (masses[c] + w);
      target = c;
    }
    if (target == own) continue;
    job.shift(own, i, -w);
    job.shift(target, i, w);
    job.labels[i] = target;
    gain += w * (leave - least);
  }
  job.spend(points.count * k);
  return gain;
}

/** Marks a random cluster and up to all of its neighbours with a size of 0. */
function forget(job: Restarts, key: u64): void {
  const centers = job.centers, k = centers.count;
  const first = Random.below(key, k), luck = Random.unit(Random.mix(key));
  job.sizes[first] = 0;
  for (let left = 1 + <i32> (luck * luck * <f64> (k - 1)); left > 0; left--) {
    let nearest = first, least = Infinity;
    for (let c = 0; c < k; c++) {
      const apart = centers.distanceTo(c, centers.row<f64>(first));
      if (job.sizes[c] == 0 || apart >= least) continue;
      least = apart;
      nearest = c;
    }
    job.sizes[nearest] = 0;
  }
}

function drawPoint(job: Restarts, key: u64): i32 {
  const odds = job.odds, count = job.points.count;
  let total = 0.0, i = 0;
  for (let j = 0; j < count; j++) total += odds[j] * job.points.weight(j);
  for (let mark = Random.unit(key) * total; i < count - 1; i++) {
    mark -= odds[i] * job.points.weight(i);
    if (mark < 0) break;
  }
  return i;
}

/** Puts the forgotten centers on their points, drawn evenly or by their cost. */
function seed(job: Restarts, key: u64, isEven: bool): void {
  const points = job.points, k = job.centers.count, odds = job.odds;
  for (let i = 0; i < points.count; i++) {
    odds[i] = job.sizes[job.best[i]] == 0 ? 1 : 0;
  }
  for (let c = 0, isFirst = true; c < k; c++) {
    if (job.sizes[c] > 0) continue;
    key = Random.mix(key);
    points.read(drawPoint(job, key), job.centers.row<f64>(c));
    for (let i = 0; i < points.count && !isEven; i++) {
      if (odds[i] == 0) continue;
      odds[i] = isFirst ? job.cost(i, c) : min(odds[i], job.cost(i, c));
    }
    isFirst = false;
  }
  for (let i = 0; i < points.count; i++) {
    let least = Infinity;
    for (let c = 0; c < k; c++) {
      const cost = job.cost(i, c);
      if (cost >= least) continue;
      least = cost;
      job.labels[i] = c;
    }
  }
  job.spend(2 * points.count * k);
}

/** Restarts until the tries or the work run out. Returns whether `best` changed. */
export function restartClusters(job: Restarts, tries: i32, key: u32): bool {
  let hasChanged = false;
  for (let done = 0; done < tries && job.work > 0; done++) {
    const least = BETTER * measure(job, job.best);
    if (least == Infinity) break;
    forget(job, Random.draw(key, 2 * done));
    seed(job, Random.draw(key, 2 * done + 1), (done & 1) == 0);
    let cost = measure(job, job.labels);
    for (let left = MOST_SWEEPS; left > 0 && cost < Infinity; left--) {
      const gain = sweep(job);
      cost -= gain;
      if (gain == 0 || cost - HOPE * gain > least) break;
    }
    // A far point that has passed through a running sum leaves only noise in it.
    if (!(cost < least && measure(job, job.labels) < least)) continue;
    job.best.copyFrom(job.labels, job.points.count);
    hasChanged = true;
  }
  return hasChanged;
}
