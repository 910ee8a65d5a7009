import { checkReaderOptions } from "../input/reader_options.ts";
import { checkChoice, checkWorkers } from "../options.ts";
import { checkPool, type Pool } from "../pool/pool.ts";

/** Options of `assign`. */
export interface AssignOptions {
  /**
   * What to do with a null, NaN or infinite feature; `"skip"` labels the row
   * null. Default: `"skip"` if the fit skipped rows, and otherwise `"error"`.
   */
  readonly missing?: "error" | "skip";
  /** Workers to start; 0 stays in-thread. Default: one per core, once they pay. */
  readonly workers?: number;
  /** A pool from `createPool` to run on, instead of starting workers. */
  readonly pool?: Pool;
  /** Receives each warning. Default: `console.warn`. */
  readonly onWarning?: (message: string) => void;
}

export function checkAssignOptions(options: AssignOptions): void {
  checkReaderOptions(options, ["missing", "workers", "pool"]);
  const { missing = "error", pool } = options;
  checkChoice("missing", missing, ["error", "skip"]);
  if (pool !== undefined) checkPool(pool);
  checkWorkers(options);
}
