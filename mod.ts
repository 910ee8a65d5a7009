/**
 * Streaming k-means: Arrow record batches in, k centers out.
 *
 * @module
 */
export { assign } from "./src/assign/assign.ts";
export type { AssignOptions } from "./src/assign/assign_options.ts";
export type { Certificate } from "./src/certify/certificate.ts";
export type { Feature } from "./src/chunk.ts";
export { DualmeansError, type ErrorCode } from "./src/errors.ts";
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
