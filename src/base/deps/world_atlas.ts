// Natural Earth's land and borders, which are in the public domain. Their
// type is declared, as inferring it from megabytes of JSON takes seconds.
import type { Topology } from "./topojson.ts";

/** By the scale they were drawn for, from 1:110 million to 1:10 million. */
export const ATLASES: Readonly<
  Record<"coarse" | "medium" | "fine", () => Promise<{ default: Topology }>>
> = {
  coarse: () =>
    // @ts-types="./world_atlas_types.d.ts"
    import("npm:world-atlas@2.0.2/countries-110m.json", {
      with: { type: "json" },
    }),
  medium: () =>
    // @ts-types="./world_atlas_types.d.ts"
    import("npm:world-atlas@2.0.2/countries-50m.json", {
      with: { type: "json" },
    }),
  fine: () =>
    // @ts-types="./world_atlas_types.d.ts"
    import("npm:world-atlas@2.0.2/countries-10m.json", {
      with: { type: "json" },
    }),
};
