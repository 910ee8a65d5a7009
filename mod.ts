/**
 * Streaming k-means: Arrow record batches in, k centers out.
 *
 * @example A whole job: CSV in, centers out
 * ```ts
 * import { strictEqual } from "node:assert";
 * import { kmeans, readBatches, writeBatches } from "./mod.ts";
 *
 * const centers = readBatches(new Blob(["x\n0\n2\n9\n"]))
 *   .pipeThrough(kmeans({ k: 2 }))
 *   .pipeThrough(writeBatches({ format: "csv" }));
 * strictEqual(
 *   await new Response(centers).text(),
 *   "cluster,x,count,weight,cost\n0,1,2,2,2\n1,9,1,1,0\n",
 * );
 * ```
 *
 * @module
 */
import "./workers/embed.ts";

export { assign } from "./src/api/assign.ts";
export { createPool, type PoolOptions } from "./src/api/create_pool.ts";
export { fit } from "./src/api/fit.ts";
export { kmeans } from "./src/api/kmeans.ts";
export { label, type Labelled, type LabelOptions } from "./src/api/label.ts";
export { locateFacilities } from "./src/api/locate_facilities.ts";
export { project, type ProjectOptions } from "./src/api/project.ts";
export { readBatches, type ReadOptions } from "./src/api/read_batches.ts";
export { readModel } from "./src/api/read_model.ts";
export { report, type ReportOptions } from "./src/api/report.ts";
export {
  rowsToBatches,
  type RowsToBatchesOptions,
} from "./src/api/rows_to_batches.ts";
export { summarize } from "./src/api/summarize.ts";
export { verify } from "./src/api/verify.ts";
export {
  writeBatches,
  type WriteBatchesOptions,
  type WriteFormat,
} from "./src/api/write_batches.ts";
export { writeModel, type WriteModelOptions } from "./src/api/write_model.ts";
export { DualmeansError, type ErrorCode } from "./src/base/errors.ts";
export type { Certificate } from "./src/base/types/certificate.ts";
export type { Category, ColumnCount, Feature } from "./src/base/types/chunk.ts";
export type {
  FacilityOptions,
  FacilitySolution,
} from "./src/base/types/facility.ts";
export type { Sizes } from "./src/base/types/sizes.ts";
export type { Labels } from "./src/base/types/labels.ts";
export type {
  Group,
  Grouping,
  GroupKey,
  KeyType,
} from "./src/base/types/groups.ts";
export type {
  Effort,
  KScore,
  Model,
  PrimalDualFacts,
  RefinedOn,
} from "./src/base/types/model.ts";
export type {
  AssignOptions,
  CommonOptions,
  FitOptions,
  Pool,
  Progress,
  SummarizeOptions,
} from "./src/base/types/options.ts";
export type {
  BatchLike,
  ByteSource,
  FlatRows,
  OpenSource,
  Row,
  Source,
  TableLike,
} from "./src/base/types/source.ts";
export type { Metric, Missing } from "./src/base/types/space.ts";
export type { SavedModel } from "./src/formats/model/read_model.ts";
export type { Verified, VerifyOptions } from "./src/verify/verify.ts";
