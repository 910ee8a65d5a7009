// How each group is fitted, and where. Only the first has a say in the result.

import type { Model } from "../base/types/model.ts";
import { LEVELS } from "./levels.ts";
import { deservesWorkers, rowsInBudget } from "./plan.ts";
import type { Settings } from "./settings.ts";

/** Up to here swaps run on the rows themselves, and make up for a rough start. */
const MOST_SMALL_ROWS = LEVELS.default.mostSwapRows;
/** Small groups share the fixed work of one fit for every so many rows. */
const ROWS_PER_SHARE = 20_000;
/** Setting up a fit takes about as long as solving this many rows. */
const SETUP_IN_ROWS = 50;
/** In rows with their setup: about 30 ms of work, and a third of a second. */
const BATCH_ROWS = 4_096;
const WORKER_START_ROWS = 40_000;
/** A larger group gets all workers, and is not copied to one. */
const MOST_SOLO_ROWS = 65_536;
const MOST_SOLO_VALUES = 2 ** 20;

/** The size of a group. `dims` are at least those of its points. */
export interface GroupShape {
  readonly rows: number;
  readonly dims: number;
}

/** Whether a group is fitted on all workers, as opposed to beside others on one. */
export function isLarge({ rows, dims }: GroupShape): boolean {
  return rows > MOST_SOLO_ROWS || rows * dims > MOST_SOLO_VALUES;
}

/**
 * The settings of one group, as plain data. A large one whose points do not fit
 * into `freeBytes` is summarized and read again from the rows that are held.
 */
export function planGroup(
  settings: Settings,
  shape: GroupShape,
  init: Model | undefined,
  freeBytes: number,
): Settings {
  const { k, ks, penalty, metric, standardize, missing } = settings;
  const { seed, hasOwnSeed, effort } = settings, { rows, dims } = shape;
  const { minSize, maxSize, findsK } = settings;
  const free = { ...settings, memory: freeBytes };
  const isCramped = isLarge(shape) &&
    rows > rowsInBudget(free, dims, 8 * dims + 8);
  return {
    ...{ ks, penalty, metric, standardize, missing, seed, hasOwnSeed, effort },
    ...{ minSize, maxSize, findsK },
    k,
    init,
    memory: isCramped ? freeBytes : settings.memory,
    isGroup: true,
    share: rows <= MOST_SMALL_ROWS ? rows / ROWS_PER_SHARE : undefined,
  };
}

/** Cuts groups into batches that are worth a message to a worker. */
export function planBatchesOf<Item>(
  groups: readonly Item[],
  shapeOf: (group: Item) => GroupShape,
): Item[][] {
  const batches: Item[][] = [];
  let filled = Infinity;
  for (const group of groups) {
    if (filled >= BATCH_ROWS) {
      batches.push([]);
      filled = 0;
    }
    batches.at(-1)!.push(group);
    const { rows, dims } = shapeOf(group);
    filled += (rows + SETUP_IN_ROWS) * (1 + dims / 32);
  }
  return batches;
}

export function groupsDeserveWorkers(
  settings: Settings,
  groups: number,
  { rows, dims }: GroupShape,
): boolean {
  return rows + groups * SETUP_IN_ROWS > WORKER_START_ROWS ||
    deservesWorkers(settings, rows, dims);
}
