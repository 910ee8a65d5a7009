// The kernels of the lower bounds, compiled only in runs that certify.
export * from "../../src/stages/certify/boxes/payments.as.ts";
export * from "../../src/stages/certify/boxes/row_tree.as.ts";
export * from "../../src/stages/certify/rows/rebates.as.ts";
export * from "../../src/stages/certify/spectral/jacobi.as.ts";
export * from "../../src/stages/certify/spectral/moments.as.ts";
