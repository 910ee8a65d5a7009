// The kernels of the lower bounds, compiled only in runs that certify.
export * from "../certify/boxes/row_tree.as.ts";
export * from "../certify/pairs/pairs.as.ts";
export * from "../certify/spectral/moments.as.ts";
