// The search for better centers under the limits. A trial throws some centers
// elsewhere and descends, on all clusters or on a region of neighbouring ones.

import { seededRandom } from "../../base/random.ts";
import { Nearest } from "../../compute/nearest/nearest.ts";
import { pickPoints, valuesOf } from "../../compute/points/points.ts";
import { descend, type Descent } from "./descend.ts";
import { Transport } from "./transport.ts";

export interface SearchPlan {
  readonly descent: Descent;
  /** The most trials per cluster, and the most work for all. */
  readonly trials: number;
  readonly work: number;
  readonly seed: number;
}

const REGION_CLUSTERS = 16;
/** Up to this k, all trials see all clusters. */
const MOST_WHOLE_K = 30;
const REGION_TRIALS = 6;
/** At first, a trial passes that is dearer by this share of one cluster's cost. */
const HEAT = 0.1;

/** Remembers all that a trial changes, and returns the way back. */
export function checkpoint(transport: Transport): () => void {
  const { team, centers, ids, costs, flows, prices, loads } = transport;
  const live = [valuesOf(team.heap, centers), ids, costs, flows, prices, loads];
  const saved = live.map((values) => values.slice());
  return () => live.forEach((values, i) => values.set(saved[i]));
}

/** Draws an entry by its weight and by `bias`. */
function drawEntry(
  { flows }: Transport,
  random: () => number,
  bias: (entry: number) => number,
): number {
  let total = 0;
  for (let at = 0; at < flows.length; at++) {
    if (flows[at] > 0) total += flows[at] * bias(at);
  }
  let left = total * random(), last = 0;
  for (let at = 0; at < flows.length && left >= 0; at++) {
    if (flows[at] > 0) left -= flows[at] * bias(last = at);
  }
  return last;
}

/** Sends one center to any costly point, or a few neighbours to points of theirs. */
function shake(transport: Transport, random: () => number): void {
  const { team: { heap }, points, centers, ids, costs, prices } = transport;
  const { count: k, dims } = centers;
  const from = valuesOf(heap, points), to = valuesOf(heap, centers);
  const pointOf = (entry: number) => Math.floor(entry / transport.length);
  const send = (cluster: number, entry: number): void => {
    const at = pointOf(entry) * dims;
    to.set(from.subarray(at, at + dims), cluster * dims);
    prices[cluster] = prices[ids[entry]];
  };
  const entry = drawEntry(transport, random, (it) => costs[it]);
  if (random() < 0.5) send(Math.floor(random() * k), entry);
  else {
    const away = Array.from(
      { length: k },
      (_, c) => transport.cost(pointOf(entry), c),
    );
    const near = [...away.keys()].sort((a, b) => away[a] - away[b])
      .slice(0, 2 + Math.floor(5 * random()));
    for (const cluster of near) {
      send(
        cluster,
        drawEntry(transport, random, (it) => +near.includes(ids[it])),
      );
    }
  }
  transport.measure();
  transport.age = Infinity;
  transport.work += 10 * ids.length;
}

/** Leaves the best state that it has seen. */
function runTrials(
  transport: Transport,
  descent: Descent,
  random: () => number,
  trials: number,
  work: number,
): void {
  let least = descend(transport, descent), current = least;
  let toBest = checkpoint(transport), toCurrent = toBest;
  const start = transport.work, heat = HEAT * least / transport.centers.count;
  for (let trial = 0; least > 0; trial++) {
    const done = Math.max(trial / trials, (transport.work - start) / work);
    if (!(done < 1)) break;
    const goal = current + heat * (1 - done) * random();
    shake(transport, random);
    const cost = descend(transport, descent, goal);
    if (cost < goal) {
      current = cost;
      toCurrent = checkpoint(transport);
      if (cost < least) [least, toBest] = [cost, toCurrent];
    } else toCurrent();
  }
  toBest();
}

/** Divides the clusters into regions around random ones. */
function drawRegions(
  { team, centers }: Transport,
  random: () => number,
): number[][] {
  using scope = team.scope();
  const { length, ids } = new Nearest(team, scope, centers, centers)
    .neighbours(scope, centers, 2 * REGION_CLUSTERS);
  const draws = Array.from({ length: centers.count }, random);
  const free = new Set([...draws.keys()].sort((a, b) => draws[a] - draws[b]));
  const regions: number[][] = [];
  for (const seed of free) {
    const region = [...team.heap.i32(ids + 4 * seed * length, length)]
      .filter((c) => free.has(c)).slice(0, REGION_CLUSTERS);
    if (region.length < REGION_CLUSTERS / 2) continue;
    for (const cluster of region) free.delete(cluster);
    regions.push(region);
  }
  return regions;
}

/** A region's points and limits are a small problem of the same kind. */
function searchRegions(
  whole: Transport,
  descent: Descent,
  random: () => number,
  lastWork: number,
): void {
  const { team, centers, flows, ids, length } = whole, { dims } = centers;
  const held = Array.from({ length: centers.count }, (): number[] => []);
  flows.forEach((flow, entry) => flow > 0 && held[ids[entry]].push(entry));
  for (const region of drawRegions(whole, random)) {
    const entries = region.flatMap((cluster) => held[cluster]);
    if (entries.length === 0 || whole.work >= lastWork) continue;
    using scope = team.scope();
    const rows = entries.map((entry) => Math.floor(entry / length));
    const points = pickPoints(scope, whole.points, rows);
    const weights = team.heap.f64(points.weights, rows.length);
    entries.forEach((entry, i) => weights[i] = flows[entry]);
    const own = pickPoints(scope, centers, region);
    const part = new Transport(team, scope, points, own, whole.limits);
    region.forEach((cluster, i) => part.prices[i] = whole.prices[cluster]);
    runTrials(part, descent, random, REGION_TRIALS, lastWork - whole.work);
    const found = valuesOf(team.heap, own), all = valuesOf(team.heap, centers);
    region.forEach((cluster, i) =>
      all.set(found.subarray(i * dims, (i + 1) * dims), cluster * dims)
    );
    whole.work += part.work;
  }
  whole.measure();
  whole.age = Infinity;
}

/** Improves the centers and prices, as far as the plan allows. */
export function search(transport: Transport, plan: SearchPlan): void {
  const { descent } = plan, k = transport.centers.count;
  const random = seededRandom(plan.seed);
  const wholeShare = k <= MOST_WHOLE_K ? 1 : MOST_WHOLE_K / k / 2;
  const trials = wholeShare * plan.trials * k, work = wholeShare * plan.work;
  runTrials(transport, descent, random, trials, work);
  const lastWork = transport.work + plan.work - work;
  const rounds = plan.trials * REGION_CLUSTERS / REGION_TRIALS;
  for (let round = 0; round < rounds && wholeShare < 1; round++) {
    if (transport.work >= lastWork) return;
    searchRegions(transport, descent, random, lastWork);
    descend(transport, descent);
  }
}
