// The kernels of the default path. Each lives beside the stage that drives it.
export { Points } from "../../src/compute/kernels/lib/points.as.ts";
export * from "../../src/stages/project/project.as.ts";
export * from "../../src/compute/points/groups.as.ts";
export { routePoints, Router } from "../../src/stages/split/route.as.ts";
export * from "../../src/compute/points/in_order.as.ts";
export * from "../../src/stages/split/split.as.ts";
export {
  frameGrid,
  layOutBytes,
} from "../../src/compute/nearest/byte_scan.as.ts";
export { layOutDense } from "../../src/compute/nearest/dense_scan.as.ts";
export {
  floatError,
  layOutFloats,
} from "../../src/compute/nearest/float_scan.as.ts";
export { Index, indexScratch } from "../../src/compute/nearest/index.as.ts";
export * from "../../src/compute/nearest/probes.as.ts";
export {
  findClosest,
  findNeighbours,
  findShortlists,
} from "../../src/compute/nearest/search.as.ts";
export * from "../../src/compute/nearest/ranked.as.ts";
export { layOutTree, treeNodes } from "../../src/compute/nearest/tree.as.ts";
export * from "../../src/compute/nearest/vicinity.as.ts";
export * from "../../src/stages/primal_dual/graph.as.ts";
export {
  Duals,
  findThreats,
  listPending,
  openSafe,
  timeOpenings,
} from "../../src/stages/primal_dual/growth.as.ts";
export { payerScratch } from "../../src/stages/primal_dual/payment.as.ts";
export * from "../../src/stages/primal_dual/prune.as.ts";
export {
  adoptLabels,
  countSizes,
  countTravel,
  makeMoves,
  Mover,
  proposeMoves,
  readLabels,
} from "../../src/stages/refine/moves.as.ts";
export * from "../../src/stages/refine/swaps.as.ts";
export * from "../../src/stages/refine/restarts.as.ts";
export * from "../../src/features/screen.as.ts";
export * from "../../src/stages/summarize/spread.as.ts";
export * from "../../src/stages/choose_k/silhouette.as.ts";
export * from "../../src/stages/refine/batches.as.ts";

export {
  CodeGrid,
  Codes,
  decodePoints,
  encodePoints,
  pickCodes,
  readOffsets,
} from "../../src/compute/codes/codes.as.ts";
export {
  listingLength,
  listTargets,
} from "../../src/compute/codes/product.as.ts";
export { CodePanel } from "../../src/compute/nearest/code_scan.as.ts";
export {
  averageCodes,
  Clusters,
  clustersScratch,
  listCenters,
  publishStale,
} from "../../src/stages/wide/clusters.as.ts";
export * from "../../src/stages/wide/moves.as.ts";
export * from "../../src/stages/wide/shortlists.as.ts";
export * from "../../src/stages/wide/splits.as.ts";
