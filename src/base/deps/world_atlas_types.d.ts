import type { Topology } from "./topojson.ts";

declare const atlas: Topology;
export default atlas;
