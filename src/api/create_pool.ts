import type { Pool } from "../base/types/options.ts";
import { WorkerPool } from "../compute/threads/pool.ts";
import { checkOptionNames, checkWorkers } from "./options/checks.ts";

/** Options of `createPool`. */
export interface PoolOptions {
  /** The number of workers. Default: one per core. */
  readonly workers?: number;
}

/**
 * Creates a pool, which saves each call the start of its own workers. They stop
 * after a second without work, so a forgotten pool lets the process exit.
 *
 * @example
 * ```ts
 * import { createPool, fit } from "../../mod.ts";
 *
 * using pool = createPool({ workers: 2 });
 * for (const k of [2, 3]) await fit([[0], [1], [8], [9]], { k, pool });
 * ```
 */
export function createPool(options: PoolOptions = {}): Pool {
  checkOptionNames(options, ["workers"], "{ workers: 2 }");
  checkWorkers(options);
  return new WorkerPool(options.workers);
}
