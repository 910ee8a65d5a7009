// Natural Earth's land and borders, which are in the public domain.
import type { Topology } from "./topojson.ts";

/** By the scale they were drawn for, from 1:110 million to 1:10 million. */
export const ATLASES: Readonly<
  Record<"coarse" | "medium" | "fine", () => Promise<{ default: Topology }>>
> = {
  coarse: () =>
    import("npm:world-atlas@2.0.2/countries-110m.json", {
      with: { type: "json" },
    }),
  medium: () =>
    import("npm:world-atlas@2.0.2/countries-50m.json", {
      with: { type: "json" },
    }),
  fine: () =>
    import("npm:world-atlas@2.0.2/countries-10m.json", {
      with: { type: "json" },
    }),
};
