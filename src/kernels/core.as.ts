// The kernels of the default path. Each lives beside the stage that drives it.
export { Points } from "./lib/points.as.ts";
export * from "../project/project.as.ts";
export * from "../summarize/groups.as.ts";
export { routePoints, Router } from "../summarize/route.as.ts";
export * from "../summarize/in_order.as.ts";
export * from "../summarize/split.as.ts";
export { frameGrid, layOutBytes } from "../nearest/byte_scan.as.ts";
export { layOutDense } from "../nearest/dense_scan.as.ts";
export { floatError, layOutFloats } from "../nearest/float_scan.as.ts";
export { Index, indexScratch } from "../nearest/index.as.ts";
export * from "../nearest/search.as.ts";
export { layOutTree, treeNodes } from "../nearest/tree.as.ts";
export * from "../nearest/vicinity.as.ts";
export * from "../primal_dual/graph.as.ts";
export {
  Duals,
  findThreats,
  listPending,
  openSafe,
  timeOpenings,
} from "../primal_dual/growth.as.ts";
export { payerScratch } from "../primal_dual/payment.as.ts";
export * from "../primal_dual/prune.as.ts";
export {
  adoptLabels,
  countSizes,
  countTravel,
  makeMoves,
  Mover,
  proposeMoves,
  readLabels,
} from "../refine/moves.as.ts";
export * from "../refine/swaps.as.ts";
export * from "../ingest/screen.as.ts";
export * from "../space/spread.as.ts";
export * from "../choose_k/silhouette.as.ts";
export * from "../refine/batches.as.ts";
