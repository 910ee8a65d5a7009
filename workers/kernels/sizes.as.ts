// The kernels of limits on sizes, compiled only in runs that need them.
export * from "../../src/stages/sizes/arcs.as.ts";
export * from "../../src/stages/sizes/lists.as.ts";
export * from "../../src/stages/sizes/paths.as.ts";
