// Lloyd's method under limits: shares for the centers, then centers for the shares.

import { normalize } from "../../base/sums.ts";
import { valuesOf } from "../../compute/points/points.ts";
import { gapsOf, totalGap } from "./nudge.ts";
import { spill } from "./spill.ts";
import type { Transport } from "./transport.ts";

/** When a descent ends. */
export interface Descent {
  readonly steps: number;
  /** The most work, as `Transport` counts it. */
  readonly work: number;
  /** The least share of the cost that a step must save. */
  readonly tolerance: number;
  /** How far a load may be out meanwhile, as a share of the mean. */
  readonly slack: number;
  /** How many times as long as usual the lists are kept, where renewing is dear. */
  readonly patience: number;
  /** If not 0, centers lie at this distance from the origin. */
  readonly radius: number;
}

/** Centers overshoot their means, which halves the steps. Below 2, each still saves. */
const STRIDE = 1.7;
/** A descent is given up if so many times its last saving would not reach its goal. */
const HOPE = 25;
const MOST_GREEDY_STEPS = 4;
const SMALL_GAP = 0.1;

/** Moves the centers towards their means, and returns the cost before and at the means. */
export function moveCenters(
  transport: Transport,
  radius: number,
  strideFor: (cost: number, saving: number) => number = () => 1,
): { cost: number; saving: number } {
  const { loads, centers, team } = transport, { dims } = centers;
  const values = valuesOf(team.heap, centers) as Float64Array;
  const { cost, sums } = transport.sumOffsets(), mean = new Float64Array(dims);
  let saving = 0;
  loads.forEach((load, c) => {
    if (!(load > 0)) return;
    const at = c * dims;
    for (let i = 0; i < dims; i++) mean[i] = sums[at + i] /= load;
    if (radius > 0) {
      for (let i = 0; i < dims; i++) sums[at + i] += values[at + i];
      if (!normalize(sums, at, dims)) sums[at] = 1;
      for (let i = at; i < at + dims; i++) {
        sums[i] = radius * sums[i] - values[i];
      }
    }
    for (let i = 0; i < dims; i++) {
      saving += load * sums[at + i] * (2 * mean[i] - sums[at + i]);
    }
  });
  const stride = strideFor(cost, saving);
  for (let i = 0; i < values.length; i++) values[i] += stride * sums[i];
  for (let at = 0; radius > 0 && at < values.length; at += dims) {
    if (!normalize(values, at, dims)) values[at] = 1;
    for (let i = at; i < at + dims; i++) values[i] *= radius;
  }
  transport.measure();
  return { cost, saving };
}

/**
 * In many dimensions, all points have the same few cheap clusters, so prices are
 * slow to mend a large gap. Greedy shares first bring the centers to where it is small.
 */
export function balanceGreedily(transport: Transport, radius: number): void {
  const total = transport.meanLoad * transport.centers.count;
  for (let step = 0; step < MOST_GREEDY_STEPS; step++) {
    transport.allot();
    if (totalGap(gapsOf(transport)) < SMALL_GAP * total) return;
    spill(transport, 0);
    moveCenters(transport, radius);
    transport.relist();
  }
}

/** What it would cost, by the prices, to bring the loads to their limits. */
function owed({ prices, loads, limits }: Transport): number {
  return loads.reduce(
    (sum, load, c) =>
      sum + prices[c] * (load - (prices[c] > 0 ? limits.most : limits.least)),
    0,
  );
}

/** Returns the cost that it ends at. It gives up once `goal` is out of sight. */
export function descend(
  transport: Transport,
  { steps, work, tolerance, slack, patience, radius }: Descent,
  goal = Infinity,
): number {
  const lastWork = transport.work + work;
  for (let step = 0, before = Infinity;; step++) {
    const life = patience * Math.min(1 + step / 3, 6);
    if (transport.age >= life) transport.relist();
    const isFresh = transport.age === 0;
    transport.solve(slack);
    const isLast = step >= steps || transport.work >= lastWork;
    const isFlat = (cost: number, saving: number): boolean =>
      !(saving > tolerance * cost);
    const { cost, saving } = moveCenters(
      transport,
      radius,
      (cost, saving) =>
        step === 0 || isLast || isFlat(cost, saving) ? 1 : STRIDE,
    );
    const after = cost - saving + owed(transport);
    const isHopeless = step > 2 &&
      after - HOPE * Math.max(saving, before - after) > goal;
    if (isLast || isHopeless) return after;
    if (isFlat(cost, saving)) {
      if (isFresh && step > 0) return after;
      transport.age = Infinity;
    }
    before = after;
  }
}
