import type { System } from "./types/system.ts";

/** Files, standard streams and signals. The npm build puts Node's in its place. */
export const system: System = Deno;
