// The arithmetic of limits on sizes: how many clusters they need, and when none will do.

import { DualmeansError } from "../base/errors.ts";
import { MAX_K } from "../base/limits.ts";
import { counted } from "../base/text/counts.ts";
import { option } from "../base/text/messages.ts";
import { showSize, showSizeRange } from "../base/text/sizes.ts";
import type { Heap } from "../compute/memory/heap.ts";
import { breachOf, type Limits } from "../stages/sizes/limits.ts";
import type { FirstPass } from "./pass.ts";
import type { Settings } from "./settings.ts";

/** What has to be shared out. Single rows are known only if they were kept. */
export interface Load {
  readonly rows: number;
  readonly total: number;
  readonly isWeighted: boolean;
  readonly lightest: number;
  readonly heaviest: number;
  /** The rows of which no two fit into one cluster. */
  readonly bulky: number;
}

const MIN = "minSize (--min-size)", MAX = "maxSize (--max-size)";

function refuseSizes(message: string): never {
  throw new DualmeansError("SIZES_NOT_MET", message);
}

export function loadOf(heap: Heap, first: FirstPass): Load {
  const { rows, kept, cells, layout, settings: { maxSize = Infinity } } = first;
  const isWeighted = layout.weightColumn !== null;
  const load = { rows, isWeighted, lightest: 1, heaviest: 1, bulky: 0 };
  if (!isWeighted) return { ...load, total: rows };
  const { weights, count } = kept ?? cells!;
  let total = 0, lightest = Infinity, heaviest = 0, bulky = 0;
  for (const weight of heap.f64(weights, count)) {
    total += weight;
    lightest = Math.min(lightest, weight);
    heaviest = Math.max(heaviest, weight);
    if (2 * weight > maxSize) bulky++;
  }
  return kept
    ? { ...load, total, lightest, heaviest, bulky }
    : { ...load, total, lightest: 0, heaviest: 0 };
}

/** The limits as they were asked for. */
export function askedLimits({ minSize, maxSize }: Settings): Limits {
  return { least: minSize ?? 0, most: maxSize ?? Infinity };
}

/** The limits to solve for, which leave no cluster empty. */
export function limitsFor(settings: Settings, load: Load): Limits {
  const { least, most } = askedLimits(settings);
  return {
    least: Math.max(least, load.lightest),
    most: Math.min(most, load.total),
  };
}

/** No fewer clusters can hold the rows. */
export function fewestClusters({ total, bulky }: Load, most: number): number {
  const k = Math.max(1, Math.ceil(total / most));
  const spares = k > 1 && breachOf(total / (k - 1), { least: 0, most }) === 0;
  return Math.max(bulky, spares ? k - 1 : k);
}

/** Refuses limits that k clusters cannot meet, whatever the rows look like. */
export function checkLimits(settings: Settings, load: Load, k: number): void {
  const { least, most } = askedLimits(settings), { total, isWeighted } = load;
  const amount = (size: number): string =>
    isWeighted ? `a weight of ${showSize(size)}` : counted(size, "row");
  const product = (size: number): string =>
    `${showSize(k)} × ${showSize(size)} = ${showSize(k * size)}`;
  const clusters = counted(k, "cluster"), fewest = fewestClusters(load, most);
  if (breachOf(load.heaviest, { least: 0, most }) > 0) {
    refuseSizes(
      `One row weighs ${
        showSize(load.heaviest)
      }, and a cluster may hold only ` +
        `${showSize(most)}. Raise ${MAX}, or divide that row.`,
    );
  }
  if (k > MAX_K) {
    refuseSizes(
      `With at most ${amount(most)} each, ${clusters} are needed, and ` +
        `${showSize(MAX_K)} is the limit. Raise ${MAX}.`,
    );
  }
  if (k < fewest) {
    refuseSizes(
      (k < load.bulky
        ? `${counted(load.bulky, "row")} weigh over half of ${showSize(most)}` +
          `, so no two fit together, and k is ${k}. `
        : `The input has ${amount(total)}, but ${clusters} can hold only ` +
          `${product(most)}. `) +
        `Raise ${option("k")} to ${fewest}, or raise ${MAX}.`,
    );
  }
  if (breachOf(total / k, { least, most: Infinity }) > 0) {
    refuseSizes(
      `The input has ${amount(total)}, but ${clusters} would need ` +
        `${product(least)}. Lower ${MIN}` +
        (k > fewest ? `, or lower ${option("k")}.` : `, or raise ${MAX}.`),
    );
  }
  if (least > 0 && k > load.rows) {
    refuseSizes(
      `The input has ${counted(load.rows, "row")} for ${clusters}. ` +
        `Lower ${option("k")}.`,
    );
  }
}

export function refuseMiss(settings: Settings, weights: number[]): never {
  const limits = askedLimits(settings);
  const breaches = weights.map((weight) => breachOf(weight, limits));
  refuseSizes(
    "Found no way to meet the limits with whole rows: the nearest miss has " +
      `weights of ${showSizeRange(weights)}, with ` +
      `${counted(breaches.filter(Boolean).length, "cluster")} out by up to ` +
      `${showSize(breaches.reduce((a, b) => Math.max(a, b)))}. ` +
      `Widen the limits, or change ${option("k")}.`,
  );
}
