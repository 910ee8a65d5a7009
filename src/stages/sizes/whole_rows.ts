// From shares to labels. Shares of unweighted rows are whole already. Weighted
// ones are rounded and packed, several times over with different margins.

import { seededRandom } from "../../base/random.ts";
import { valuesOf } from "../../compute/points/points.ts";
import { descend, type Descent, moveCenters } from "./descend.ts";
import type { Limits } from "./limits.ts";
import { Packing } from "./packing.ts";
import type { Transport } from "./transport.ts";

const MOST_ATTEMPTS = 24;
const MOST_IMPROVEMENTS = 8;
/** Once the limits are met, further attempts get this share of the work. */
const RETRY_SHARE = 0.1;

/** Labels each point with the cluster that has the most of it. */
export function roundShares({ ids, flows, length }: Transport): Int32Array {
  const out = new Int32Array(ids.length / length);
  for (let row = 0, first = 0; row < out.length; row++, first += length) {
    let best = first;
    for (let at = first + 1; at < first + length; at++) {
      if (flows[at] > flows[best]) best = at;
    }
    out[row] = ids[best];
  }
  return out;
}

/** Sets the shares to whole rows. */
function adopt(transport: Transport, labels: Int32Array): void {
  const { ids, flows, loads, length, points, team } = transport;
  const weights = team.heap.f64(points.weights, points.count);
  flows.fill(0);
  loads.fill(0);
  labels.forEach((own, row) => {
    let at = row * length;
    while (at < (row + 1) * length - 1 && ids[at] !== own) at++;
    ids[at] = own;
    loads[own] += flows[at] = weights[row];
  });
}

/** Shares fill clusters to the brim, which leaves no room to round into. */
function narrow({ least, most }: Limits, mean: number, margin: number): Limits {
  return {
    least: least + Math.max(0, Math.min(margin, mean - least)),
    most: most - Math.max(0, Math.min(margin, most - mean)),
  };
}

/** Packs the rounded shares, and moves the centers along. */
function attempt(
  transport: Transport,
  radius: number,
  work: number,
  random: () => number,
): { labels: Int32Array; breach: number; cost: number; work: number } {
  const labels = roundShares(transport);
  let packing = new Packing(transport, labels), spent = 0;
  packing.repair(work, random);
  const { breach } = packing;
  for (let round = 0;; round++) {
    spent += packing.work;
    adopt(transport, labels);
    const { cost, saving } = moveCenters(transport, radius);
    const result = { labels, breach, cost: cost - saving, work: spent };
    if (breach > 0 || round === MOST_IMPROVEMENTS) return result;
    transport.relist();
    packing = new Packing(transport, labels);
    if (!packing.improve(work / MOST_IMPROVEMENTS)) return result;
  }
}

/** Returns labels within the limits, or else the nearest miss, and sets their centers. */
export function packWholeRows(
  transport: Transport,
  descent: Descent,
  work: number,
  seed: number,
): Int32Array {
  const { team, limits, meanLoad, points, centers } = transport;
  const values = valuesOf(team.heap, centers), random = seededRandom(seed);
  const meanWeight = meanLoad * centers.count / points.count;
  const start = transport.work;
  let best: ReturnType<typeof attempt> | undefined, kept = values.slice();
  for (let i = 0; i < MOST_ATTEMPTS; i++) {
    const allowed = best?.breach === 0 ? RETRY_SHARE * work : work;
    if (transport.work - start >= allowed) break;
    if (transport.prices.some(Boolean) || best) {
      const margin = meanWeight * (best ? 1.5 * random() : 0.5);
      transport.limits = narrow(limits, meanLoad, margin);
      descend(transport, { ...descent, steps: 2, slack: 0 });
      transport.limits = limits;
    }
    const found = attempt(transport, descent.radius, allowed / 2, random);
    transport.work += found.work;
    if (!best || (found.breach - best.breach || found.cost - best.cost) < 0) {
      [best, kept] = [found, values.slice()];
    }
    values.set(kept);
    transport.measure();
  }
  values.set(kept);
  return best!.labels;
}
