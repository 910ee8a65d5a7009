export * as Plot from "npm:@observablehq/plot@0.6.19";
