// The kernels of the lower bounds, compiled only in runs that certify.
export * from "../certify/boxes/payments.as.ts";
export * from "../certify/boxes/row_tree.as.ts";
export * from "../certify/rows/rebates.as.ts";
export * from "../certify/spectral/jacobi.as.ts";
export * from "../certify/spectral/moments.as.ts";
