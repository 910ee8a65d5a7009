// Fits with dualmeans. A lone fit starts its own workers; repeated ones share a pool.
import { createPool, type Effort, fit } from "../../mod.ts";
import { serve } from "./job.ts";

using shared = createPool();
await serve(({ name, k, seeds }, table) => async (seed) => {
  const effort = (name.split(" ")[1] ?? "default") as Effort;
  const pool = seeds.length > 1 ? shared : undefined;
  return (await fit(table, { k, seed, effort, pool })).centers;
});
