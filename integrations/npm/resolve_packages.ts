import type { Plugin } from "npm:esbuild@0.28.2";
import { parseSpecifier } from "./specifiers.ts";

/**
 * Bundles every `npm:` import from node_modules, but for apache-arrow, whose
 * classes must be those of the user's copy.
 */
export const resolvePackages: Plugin = {
  name: "resolve-packages",
  setup(build) {
    build.onResolve({ filter: /^npm:/ }, ({ path, kind, resolveDir }) => {
      const { name, bare } = parseSpecifier(path)!;
      return name === "apache-arrow"
        ? { path: bare, external: true, sideEffects: false }
        : build.resolve(bare, { kind, resolveDir });
    });
  },
};
