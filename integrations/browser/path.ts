// Stands in for node:path.

export * from "npm:pathe@2.0.3";
