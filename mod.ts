/**
 * Streaming k-means: Arrow record batches in, k centers out.
 *
 * @example Fit, then label
 * ```ts
 * import { strictEqual } from "node:assert";
 * import { assign, fit, rowsToBatches } from "./mod.ts";
 *
 * const rows = [{ x: 0, y: 1 }, { x: 1, y: 0 }, { x: 9, y: 9 }];
 * const model = await fit(rows, { k: 2 });
 * const labelled = ReadableStream.from(rows)
 *   .pipeThrough(rowsToBatches())
 *   .pipeThrough(assign(model));
 * for await (const batch of labelled) strictEqual(batch.get(2)?.cluster, 1);
 * ```
 *
 * @module
 */
export { assign } from "./src/assign/assign.ts";
export type { AssignOptions } from "./src/assign/assign_options.ts";
export type { Certificate } from "./src/certify/certificate.ts";
export type { Feature } from "./src/chunk.ts";
export { DualmeansError, type ErrorCode } from "./src/errors.ts";
export {
  type FacilityOptions,
  type FacilitySolution,
  locateFacilities,
} from "./src/facility/facility.ts";
export { fit } from "./src/fit.ts";
export {
  rowsToBatches,
  type RowsToBatchesOptions,
} from "./src/input/rows_to_batches.ts";
export type {
  BatchLike,
  OpenSource,
  Row,
  Source,
  TableLike,
} from "./src/input/source.ts";
export { kmeans } from "./src/kmeans.ts";
export type { KScore, Model, PrimalDualFacts, RefinedOn } from "./src/model.ts";
export { readModel, type SavedModel } from "./src/model_file/read_model.ts";
export { verify } from "./src/model_file/verify.ts";
export type {
  CommonOptions,
  Effort,
  FitOptions,
  Progress,
  SummarizeOptions,
} from "./src/options.ts";
export { createPool, type Pool, type PoolOptions } from "./src/pool/pool.ts";
export { project, type ProjectOptions } from "./src/project/transform.ts";
export type { Metric } from "./src/space/space.ts";
export { summarize } from "./src/summary_file/summarize.ts";
export type { Verified, VerifyOptions } from "./src/verify/verify.ts";
